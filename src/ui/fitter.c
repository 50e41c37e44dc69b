#include "ui/fitter.h"

#include "engine/scene/fit.h"

static const gint64 PATIENCE = 4000000; /* microseconds */

typedef struct {
  SkErrand errand;
  SkPaneKind pane;
  SkView view;
} Fit;

SkView
sk_fitter_fit (const SkDocument *document, SkPaneKind pane, const SkSlice *slice)
{
  SkSlice brief = { slice->pool, g_get_monotonic_time () + PATIENCE, slice->cancelled };
  return sk_fit_view (document, pane, &brief);
}

static void
run (SkErrand *errand, const SkSlice *slice)
{
  Fit *fit = (Fit *) errand;
  fit->view = sk_fitter_fit (errand->document, fit->pane, slice);
}

/* If the user has moved on meanwhile, the view is theirs. */
static void
finish (SkErrand *errand, void *session)
{
  const Fit *fit = (Fit *) errand;
  g_autoptr (SkDocument) document = sk_session_edit (session);
  if (document->model != errand->document->model || !sk_view_is_usable (&fit->view)
      || !sk_view_equal (&document->views[fit->pane], &errand->document->views[fit->pane]))
    return;
  sk_document_set_view (document, fit->pane, fit->view);
  sk_session_commit (session, document);
}

void
sk_fitter_start (SkRunner *runner, SkSession *session, SkPaneKind pane)
{
  Fit *fit = g_new (Fit, 1);
  *fit = (Fit){ { .run = run,
                  .finish = finish,
                  .document = sk_document_ref (sk_session_get_document (session)) },
                pane };
  sk_runner_start (runner, &fit->errand);
}
