#include "engine/scene/feature.h"

static bool
has_room (const SkView *view, const SkModel *model)
{
  return sk_view_has_field (view, model)
         || (sk_system_is_discrete (model->system) && !sk_view_has_graph (view, model));
}

static bool
has_seasons (const SkView *view, const SkModel *model)
{
  return model->system->period && view->form == SK_FORM_VALUE;
}

const SkFeatureInfo sk_features[SK_N_FEATURES] = {
  [SK_FEATURE_SPREAD] = { "spread", N_ ("Automatic orbits"),
                          N_ ("Fill the portrait with orbits that follow the parameters"), true,
                          has_room },
  [SK_FEATURE_PATHS] = { "paths", N_ ("Whole paths"),
                         N_ ("Draw your orbits between impulses, not only once a season"), false,
                         has_seasons },
  [SK_FEATURE_COBWEB] = { "cobweb", N_ ("Cobweb"),
                          N_ ("Join the steps of your orbits by way of the diagonal"), true,
                          sk_view_has_cobweb },
  [SK_FEATURE_FIELD] = { "field", N_ ("Direction field"),
                         N_ ("Show which way orbits move at each point"), true, sk_view_has_field },
  [SK_FEATURE_NULLCLINES] = { "nullclines", N_ ("Nullclines"),
                              N_ ("Draw the curves on which one of the two quantities stands still"),
                              true, sk_view_has_field },
};
