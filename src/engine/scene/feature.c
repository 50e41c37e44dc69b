#include "engine/scene/feature.h"

static bool
always (const SkModel *model, const SkView *view)
{
  return true;
}

static bool
has_seasons (const SkModel *model, const SkView *view)
{
  return model->system->period;
}

const SkFeatureInfo sk_features[SK_N_FEATURES] = {
  [SK_FEATURE_SPREAD] = { "spread", N_ ("Automatic orbits"),
                          N_ ("Fill the portrait with orbits that follow the parameters"), true,
                          always },
  [SK_FEATURE_PATHS] = { "paths", N_ ("Whole paths"),
                         N_ ("Draw your orbits between impulses, not only once a season"), false,
                         has_seasons },
};
