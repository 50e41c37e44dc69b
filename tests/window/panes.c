/* A pane out of sight keeps its picture for as long as its model is open, and no longer. */
#include "suite.h"

#include "ui/space-view.h"

static SkCanvas *chart;
static SkSpaceView *space;

static bool
has_chart (void)
{
  return sk_canvas_get_key (chart).kinds != 0;
}

static bool
has_solid (void)
{
  return sk_space_view_get_progress (space) == 1 && *sk_space_view_get_note (space) == '\0';
}

static void
check_lifetime (bool (*has_picture) (void))
{
  robot_wait_until (has_picture);
  robot_press ("<Control>1");
  robot_wait (0.1);
  g_assert_cmpint (get_document ()->stage, ==, SK_STAGE_PORTRAIT);
  g_assert_true (has_picture ());
  open_model ("ricker");
  g_assert_false (has_picture ());
}

static void
test_chart (void)
{
  open_model ("hutchinson");
  robot_press ("<Control>3");
  robot_wait (0.1);
  chart = SK_CANVAS (gtk_window_get_focus (robot_get_window ()));
  check_lifetime (has_chart);
}

static void
test_space (void)
{
  open_model ("conservative");
  robot_press ("<Control>4");
  robot_wait (0.1);
  space = robot_find (robot_get_window (), sk_space_view_get_type ());
  check_lifetime (has_solid);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/panes/chart", test_chart);
  g_test_add_func ("/panes/space", test_space);
  return suite_run ();
}
