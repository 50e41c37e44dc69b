/* What a user would see in each layer. */
#include "support.h"

static size_t
count_cells (const SkLayer *layer, SkInk first, SkInk last)
{
  size_t count = 0;
  for (size_t i = 0; i < layer->cloud->touched->len; i++) {
    SkInk ink = layer->cloud->cells[g_array_index (layer->cloud->touched, uint32_t, i)].ink;
    count += ink >= first && ink <= last;
  }
  return count;
}

/* The pair of 4-cycles is born at B = 1.90254. */
static void
test_spread_follows_the_parameter (void)
{
  static const struct {
    const char *settings;
    bool has_islands;
  } CASES[] = { { "B=1.9", false }, { "B=1.91", true }, { "B=1.95", true } };
  for (size_t i = 0; i < G_N_ELEMENTS (CASES); i++) {
    g_autoptr (SkDocument) document = open_document ("conservative", CASES[i].settings);
    g_autoptr (SkLayer) layer = compute_layer (&sk_structure_layer, document, 2);
    size_t islands = count_cells (layer, sk_ink_for_cycle (4, 0), sk_ink_for_cycle (4, 1));
    g_assert_cmpuint (count_cells (layer, sk_ink_for_cycle (1, 0), sk_ink_for_cycle (1, 1)), >,
                      1000);
    g_assert_true (CASES[i].has_islands ? islands > 50 : islands == 0);
  }
}

static void
test_escaping_orbit_is_marked (void)
{
  g_autoptr (SkDocument) document = open_document ("conservative", "");
  sk_document_add_seed (document, (double[]){ 1.5, 1.5 }, NULL);
  g_autoptr (SkLayer) layer = compute_layer (&sk_orbits_layer, document, 1);
  g_assert_cmpint (g_array_index (layer->marks, SkMark, 0).shape, ==, SK_MARK_SEED);
  g_assert_cmpint (g_array_index (layer->marks, SkMark, 1).shape, ==, SK_MARK_LOST_SEED);
  g_assert_cmpuint (layer->outcomes->len, ==, 1);

  g_autofree char *words =
      sk_outcome_describe (&g_array_index (layer->outcomes, SkOutcome, 0), document->model);
  assert_contains (words, "escapes after");
}

static void
test_hidden_orbit_leaves_nothing (void)
{
  g_autoptr (SkDocument) document = open_document ("conservative", "");
  document->seeds[0].hidden = true;
  g_autoptr (SkLayer) layer = compute_layer (&sk_orbits_layer, document, 1);
  g_assert_cmpuint (layer->marks->len, ==, 0);
  g_assert_true (!layer->cloud || layer->cloud->touched->len == 0);
}

/* The consumer only ever falls along its path, and each jump is upright and at a whole season. */
static void
test_series_decays_and_jumps (void)
{
  g_autoptr (SkDocument) document = open_document ("consumer-impulsive", "");
  document->views[SK_PANE_SERIES].x.range = (SkRange){ 0, 10 };
  g_autoptr (SkLayer) layer = compute_layer (&sk_series_layer, document, 1);
  size_t jumps = 0;
  size_t falls = 0;
  for (size_t i = 0; i < layer->curves->len; i++) {
    const SkCurve *curve = layer->curves->pdata[i];
    for (size_t k = 1; k < curve->vertices->len; k++) {
      const SkVertex *vertex = &g_array_index (curve->vertices, SkVertex, k);
      if (vertex->is_joined && curve->style == SK_CURVE_JUMP) {
        g_assert_cmpfloat (vertex->x, ==, 40.0 * (double) ++jumps);
        g_assert_cmpfloat (vertex[-1].x, ==, vertex->x);
      } else if (vertex->is_joined) {
        g_assert_cmpfloat (vertex->y, >, vertex[-1].y);
        falls++;
      }
    }
  }
  g_assert_cmpuint (jumps, ==, 10);
  g_assert_cmpuint (falls, >, 50);
}

static void
test_only_changed_inputs_count (void)
{
  g_autoptr (SkDocument) before = open_document ("conservative", "");
  g_autoptr (SkDocument) after = sk_document_copy (before);
  sk_document_add_seed (after, (double[]){ 1, 1 }, NULL);
  after->selected = before->selected;
  g_assert_true (sk_structure_layer.same_inputs (before, after));
  g_assert_true (sk_series_layer.same_inputs (before, after));
  g_assert_false (sk_orbits_layer.same_inputs (before, after));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/layers/spread-follows-the-parameter", test_spread_follows_the_parameter);
  g_test_add_func ("/layers/escaping-orbit-is-marked", test_escaping_orbit_is_marked);
  g_test_add_func ("/layers/hidden-orbit-leaves-nothing", test_hidden_orbit_leaves_nothing);
  g_test_add_func ("/layers/series-decays-and-jumps", test_series_decays_and_jumps);
  g_test_add_func ("/layers/only-changed-inputs-count", test_only_changed_inputs_count);
  return g_test_run ();
}
