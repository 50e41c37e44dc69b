#include "engine/analysis/campaign.h"

#include <string.h>

enum { LANES = 64, MAP_STEPS = 2000, SEASONS = 600, SERIES = 10, EFFORT = 100000 };

SkTrial
sk_trial_make (const SkModel *model, const double *parameters, const double *start)
{
  double length = !model->system->continuous              ? MAP_STEPS
                  : sk_system_is_discrete (model->system) ? SEASONS
                                                          : SERIES * model->opening.series_length;
  return (SkTrial){ model, parameters, start, length / 2, length };
}

static void
start (const SkCampaign *campaign, const SkTrial *trial, SkExam *exam, size_t lane, size_t index)
{
  const SkSystem *system = trial->model->system;
  g_autofree double *parameters =
      g_memdup2 (trial->parameters, system->n_parameters * sizeof (double));
  double point[SK_MOST_STATES];
  memcpy (point, trial->start, system->dimension * sizeof (double));
  campaign->prepare (index, parameters, point, campaign->data);
  sk_system_to_coordinates (system, point, point);
  sk_stepper_set_parameters (sk_exam_get_stepper (exam), lane, parameters);
  sk_exam_start (exam, lane, point, (SkRamp){ 0 });
}

static void
finish (const SkCampaign *campaign, SkExam *exam, size_t lane, size_t index)
{
  SkVerdict verdict = sk_exam_conclude (exam, lane);
  size_t count = 0;
  const double *trail =
      verdict.stop == SK_STOP_NONE ? sk_exam_get_trail (exam, lane, &count) : NULL;
  campaign->record (index, &verdict, trail, count, campaign->data);
}

void
sk_campaign_run (const SkCampaign *campaign, const SkTrial *trial, size_t first, size_t count)
{
  const SkSystem *system = trial->model->system;
  size_t lanes = MIN (count, campaign->lanes ? MIN (campaign->lanes, LANES) : LANES);
  g_autoptr (SkExam) exam = sk_exam_new (
      system, trial->parameters,
      (SkExamOptions){ lanes, sk_exam_count_exponents (system), trial->skip, trial->length,
                       SK_LONGEST_TRAIL, sk_exam_suggest_tolerance (system), EFFORT });
  const SkStepper *stepper = sk_exam_get_stepper (exam);
  size_t indices[LANES] = { 0 };
  bool is_taken[LANES] = { false };
  for (size_t begun = 0, done = 0; done < count && !sk_is_cancelled (campaign->cancelled);) {
    for (size_t lane = 0; lane < lanes; lane++) {
      if (is_taken[lane] && stepper->stops[lane] != SK_STOP_NONE) {
        finish (campaign, exam, lane, indices[lane]);
        is_taken[lane] = false;
        done++;
      }
      if (!is_taken[lane] && begun < count) {
        indices[lane] = first + begun++;
        is_taken[lane] = true;
        start (campaign, trial, exam, lane, indices[lane]);
      }
    }
    if (stepper->n_running > 0)
      sk_exam_advance (exam);
  }
}
