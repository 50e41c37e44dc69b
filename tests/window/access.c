/* The window without a pointer, and as a screen reader finds it. */
#include "robot.h"

#include "engine/scene/charting.h"
#include "ui/dialogs.h"
#include "ui/notice.h"
#include "ui/space-view.h"

#include <adwaita.h>

static const SkDocument *
get_document (void)
{
  return sk_session_get_document (robot_get_session ());
}

static void
open_model (const char *id)
{
  const GPtrArray *models = sk_session_get_models (robot_get_session ());
  for (size_t i = 0; i < models->len; i++)
    if (g_str_equal (((SkModel *) models->pdata[i])->id, id)) {
      g_autoptr (SkDocument) document = sk_document_new (models->pdata[i]);
      sk_session_open (robot_get_session (), document, NULL, document);
    }
  g_assert_cmpstr (get_document ()->model->id, ==, id);
  robot_press ("<Control>1 Escape");
  robot_wait (0.05);
}

static SkCanvas *
get_focused_canvas (void)
{
  GtkWidget *focus = gtk_window_get_focus (robot_get_window ());
  g_assert_true (SK_IS_CANVAS (focus));
  return SK_CANVAS (focus);
}

/* What is at an offset from the middle of the focused plot. */
static SkPoint
find_position (double right, double down)
{
  SkViewport viewport = sk_canvas_get_viewport (get_focused_canvas ());
  return sk_viewport_to_plane (&viewport,
                               (SkPoint){ viewport.width / 2 + right, viewport.height / 2 + down });
}

static void
assert_is_at (const double *state, double right, double down)
{
  double pixel = find_position (1, 0).x - find_position (0, 0).x;
  g_assert_cmpfloat_with_epsilon (state[0], find_position (right, down).x, pixel);
  g_assert_cmpfloat_with_epsilon (state[1], find_position (right, down).y, pixel);
}

static bool
shows_all_seeds (void)
{
  g_autoptr (GArray) handles = sk_canvas_list_handles (get_focused_canvas ());
  return handles->len == get_document ()->n_seeds;
}

static void
test_seeds_by_keys (void)
{
  open_model ("conservative");
  robot_press ("Delete <Shift>Right <Shift>Right <Shift>Up <Control>Up <Control>Up Return");
  g_assert_cmpuint (get_document ()->n_seeds, ==, 1);
  assert_is_at (sk_document_start (get_document (), 0), 20, -12);

  robot_press ("Escape Return");
  assert_is_at (sk_document_start (get_document (), 1), 0, 0);
  robot_wait_until (shows_all_seeds);
  robot_press ("Page_Down");
  g_assert_cmpuint (get_document ()->selected, ==, get_document ()->seeds[0].id);
  robot_press ("space Down Down Down space");
  assert_is_at (sk_document_start (get_document (), 0), 20, 18);

  robot_press ("Escape <Shift>Up <Shift>Up space Left Left Left Left Escape");
  g_assert_cmpuint (get_document ()->n_seeds, ==, 2);
  robot_press ("space Up Up Up Up Return");
  g_assert_cmpuint (get_document ()->n_seeds, >, 4);
  assert_is_at (sk_document_start (get_document (), 2), -40, -20);
  assert_is_at (sk_document_start (get_document (), get_document ()->n_seeds - 1), -40, -60);
}

static void
test_views_by_keys (void)
{
  open_model ("conservative");
  SkPoint pivot = find_position (20, 0);
  robot_press ("<Shift>Right <Shift>Right equal");
  assert_is_at ((double[]){ pivot.x, pivot.y }, 20, 0);
  SkPoint middle = find_position (30, 10);
  robot_press ("b Right Right Down Down b");
  assert_is_at ((double[]){ middle.x, middle.y }, 0, 0);
  g_assert_cmpfloat (sk_range_width (get_document ()->views[SK_PANE_PORTRAIT].x.range), <, 0.2);
  robot_press ("Right");
  assert_is_at ((double[]){ middle.x, middle.y }, -40, 0);
}

static bool
has_request (void)
{
  return get_document ()->n_requests > 0;
}

static void
test_aims_by_keys (void)
{
  open_model ("conservative");
  robot_press ("Tab");
  sk_session_set_aim (robot_get_session (), SK_AIM_SEGMENT);
  robot_press ("space Right Right Up space");
  g_assert_true (get_document ()->segment.is_drawn);
  assert_is_at (get_document ()->segment.ends[1], 20, -10);
  sk_session_set_aim (robot_get_session (), SK_AIM_CYCLE);
  robot_press ("<Shift>Right <Shift>Right <Shift>Up <Shift>Up <Shift>Up Return");
  robot_wait_until (has_request);
  g_assert_cmpuint (get_document ()->n_seeds, ==, 1);
}

static bool
has_handle (void)
{
  g_autoptr (GArray) handles = sk_canvas_list_handles (get_focused_canvas ());
  return handles->len > 0;
}

static void
test_chart_by_keys (void)
{
  open_model ("hutchinson");
  robot_press ("<Control>3");
  robot_wait_until (has_handle);
  robot_press ("<Shift>Right <Shift>Up <Shift>Up Return");
  SkViewport viewport = sk_canvas_get_viewport (get_focused_canvas ());
  SkPoint cursor = sk_charting_find_cursor (get_document (), &viewport);
  g_assert_cmpfloat_with_epsilon (cursor.x, viewport.width / 2 + 10, 1.5);
  g_assert_cmpfloat_with_epsilon (cursor.y, viewport.height / 2 - 20, 1.5);
  robot_wait_until (has_handle);
  robot_press ("Page_Down Return");
  g_assert_cmpstr (get_document ()->model->id, ==, "hutchinson-amplitudes");
}

static bool
is_control (GtkWidget *widget)
{
  GType types[] = { GTK_TYPE_BUTTON,          GTK_TYPE_CHECK_BUTTON, GTK_TYPE_MENU_BUTTON,
                    GTK_TYPE_DROP_DOWN,       GTK_TYPE_EDITABLE,     GTK_TYPE_SCALE,
                    GTK_TYPE_SWITCH,          GTK_TYPE_TEXT_VIEW,    sk_canvas_get_type (),
                    sk_space_view_get_type () };
  for (size_t i = 0; i < G_N_ELEMENTS (types); i++)
    if (G_TYPE_CHECK_INSTANCE_TYPE (widget, types[i]))
      return true;
  return false;
}

/* The parts of a control, and the window's own buttons, are GTK's affair. */
static void
gather_controls (GtkWidget *parent, GPtrArray *controls)
{
  for (GtkWidget *child = gtk_widget_get_first_child (parent); child;
       child = gtk_widget_get_next_sibling (child))
    if (gtk_widget_get_mapped (child) && is_control (child))
      g_ptr_array_add (controls, g_object_ref (child));
    else if (!GTK_IS_WINDOW_CONTROLS (child))
      gather_controls (child, controls);
}

static GPtrArray *
list_controls (GtkWidget *front)
{
  GPtrArray *controls = g_ptr_array_new_with_free_func (g_object_unref);
  gather_controls (front, controls);
  return controls;
}

static void
blame (GtkWidget *control, const char *fault)
{
  GtkWidget *owner = control;
  while (!g_str_has_prefix (G_OBJECT_TYPE_NAME (owner), "Sk"))
    owner = gtk_widget_get_parent (owner);
  const char *id = gtk_buildable_get_buildable_id (GTK_BUILDABLE (control));
  g_test_message ("%s %s in %s %s", G_OBJECT_TYPE_NAME (control), id ? id : "",
                  G_OBJECT_TYPE_NAME (owner), fault);
  g_test_fail ();
}

static void
check_names (GtkWidget *front)
{
  g_autoptr (GPtrArray) controls = list_controls (front);
  for (size_t i = 0; i < controls->len; i++)
    if (!gtk_test_accessible_has_property (controls->pdata[i], GTK_ACCESSIBLE_PROPERTY_LABEL)
        && !gtk_test_accessible_has_relation (controls->pdata[i],
                                              GTK_ACCESSIBLE_RELATION_LABELLED_BY))
      blame (controls->pdata[i], "has no name");
}

/* Of a group of radio buttons Tab stops at one, and the arrows reach the rest. */
static void
check_tabbing (GtkWidget *front)
{
  enum { MOST_STOPS = 300 };
  GtkRoot *root = gtk_widget_get_root (front);
  g_autoptr (GPtrArray) missed = list_controls (front);
  g_autoptr (GPtrArray) stops = g_ptr_array_new ();
  for (int i = 0; i < MOST_STOPS && !g_ptr_array_find (stops, gtk_root_get_focus (root), NULL);
       i++) {
    if (i > 0)
      g_ptr_array_add (stops, gtk_root_get_focus (root));
    robot_press ("Tab");
  }
  g_assert_true (gtk_root_get_focus (root) == stops->pdata[0]);

  for (size_t i = 0; i < stops->len; i++)
    for (GtkWidget *widget = stops->pdata[i]; widget; widget = gtk_widget_get_parent (widget))
      g_ptr_array_remove (missed, widget);
  for (size_t i = 0; i < missed->len; i++)
    if (gtk_widget_is_sensitive (missed->pdata[i]) && gtk_widget_get_mapped (missed->pdata[i]))
      blame (missed->pdata[i], "cannot be reached by Tab");
}

static void inspect (GtkWidget *front, GHashTable *seen);

static void
inspect_popovers (GtkWidget *front, GHashTable *seen)
{
  g_autoptr (GPtrArray) buttons = robot_find_all (front, GTK_TYPE_MENU_BUTTON);
  for (size_t i = 0; i < buttons->len; i++) {
    GtkMenuButton *button = buttons->pdata[i];
    if (gtk_menu_button_get_menu_model (button) || !g_hash_table_add (seen, button))
      continue;
    gtk_menu_button_popup (button);
    robot_wait (0.02);
    inspect (robot_get_front (), seen);
    robot_press ("Escape");
    g_assert_true (robot_get_front () == front);
  }
}

static void
inspect (GtkWidget *front, GHashTable *seen)
{
  robot_wait (0.05);
  check_names (front);
  check_tabbing (front);
  inspect_popovers (front, seen);
}

static void
inspect_pages (GHashTable *seen)
{
  g_autoptr (GPtrArray) switchers = robot_find_all (robot_get_window (), GTK_TYPE_STACK_SWITCHER);
  inspect (robot_get_front (), seen);
  for (size_t i = 0; i < switchers->len; i++) {
    g_autoptr (GtkSelectionModel) pages =
        gtk_stack_get_pages (gtk_stack_switcher_get_stack (switchers->pdata[i]));
    if (!g_hash_table_add (seen, switchers->pdata[i]))
      continue;
    for (guint k = 1; k < g_list_model_get_n_items (G_LIST_MODEL (pages)); k++) {
      gtk_selection_model_select_item (pages, k, true);
      inspect (robot_get_front (), seen);
    }
  }
}

static bool
has_default (void)
{
  GtkWindow *window = GTK_WINDOW (robot_get_front ());
  return window != robot_get_window ()
         && gtk_window_get_focus (window) == gtk_window_get_default_widget (window);
}

static void
test_controls (void)
{
  static const char *const STAGES[] = { "<Control>1", "<Control>2", "<Control>3",
                                        "<Control>4", "<Control>t", "<Control>5" };
  static const char *const DIALOGS[] = { "<Control>e", "<Control>g" };
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  open_model ("conservative");
  robot_wait_until (robot_is_idle);
  for (size_t i = 0; i < G_N_ELEMENTS (STAGES); i++) {
    robot_press (STAGES[i]);
    inspect_pages (seen);
  }

  robot_press ("<Alt>l");
  robot_wait_until (has_default);
  inspect (robot_get_front (), seen);
  gtk_widget_activate_default (robot_get_front ());
  robot_wait (0.4);
  g_assert_nonnull (get_document ()->study.census);
  inspect_pages (seen);

  for (size_t i = 0; i < G_N_ELEMENTS (DIALOGS); i++) {
    robot_press (DIALOGS[i]);
    inspect (robot_get_front (), seen);
    robot_press ("Escape");
    g_assert_true (robot_get_front () == GTK_WIDGET (robot_get_window ()));
  }
}

static void
test_controls_of_choices_and_overlays (void)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  open_model ("winter");
  robot_press ("<Alt>c");
  robot_wait (0.4);
  gtk_drop_down_set_selected (robot_find (robot_get_front (), GTK_TYPE_DROP_DOWN), 2);
  g_assert_nonnull (get_document ()->overlay.model);
  robot_press ("Escape");
  robot_wait_until (robot_is_idle);
  inspect (robot_get_front (), seen);
}

static bool
shows_notice (void)
{
  return robot_find (robot_find (robot_get_window (), sk_notice_get_type ()), GTK_TYPE_LABEL);
}

static bool
has_seeds (void)
{
  return get_document ()->n_seeds > 0;
}

static void
test_offer_to_undo (void)
{
  open_model ("conservative");
  g_autoptr (SkDocument) bare = sk_session_edit (robot_get_session ());
  sk_document_remove_seed (bare, 0);
  sk_session_commit_drastic (robot_get_session (), bare, "Gone");
  robot_wait_until (shows_notice);
  robot_press ("<Alt>u");
  robot_wait_until (has_seeds);
  g_assert_false (shows_notice ());

  sk_session_tell (robot_get_session (), "News stays");
  robot_press ("Return");
  g_assert_true (shows_notice ());
}

static void
gather_accelerators (GtkWidget *widget, GString *list)
{
  g_autofree char *accelerator = NULL;
  if (GTK_IS_SHORTCUTS_SHORTCUT (widget))
    g_object_get (widget, "accelerator", &accelerator, NULL);
  g_auto (GStrv) keys = g_strsplit (accelerator ? accelerator : "", " ", -1);
  for (char **key = keys; *key; key++) {
    guint value;
    GdkModifierType modifiers;
    g_assert_true (gtk_accelerator_parse (*key, &value, &modifiers));
    g_autofree char *name = gtk_accelerator_name (value, modifiers);
    g_string_append_printf (list, " %s ", name);
  }
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child;
       child = gtk_widget_get_next_sibling (child))
    gather_accelerators (child, list);
}

static void
test_shortcuts_window (void)
{
  GtkApplication *application = gtk_window_get_application (robot_get_window ());
  g_auto (GStrv) actions = gtk_application_list_action_descriptions (application);
  g_autoptr (GString) listed = g_string_new (NULL);
  robot_press ("<Control><Shift>question");
  robot_wait (0.2);
  GtkWidget *window = robot_get_front ();
  g_assert_true (GTK_IS_SHORTCUTS_WINDOW (window));
  g_assert_cmpint (gtk_widget_get_width (window), <=, 1024);
  g_assert_cmpint (gtk_widget_get_height (window), <=, 640);

  gather_accelerators (window, listed);
  g_assert_cmpuint (g_strv_length (actions), >, 10);
  for (char **action = actions; *action; action++) {
    g_auto (GStrv) keys = gtk_application_get_accels_for_action (application, *action);
    for (char **key = keys; *key; key++) {
      g_autofree char *word = g_strdup_printf (" %s ", *key);
      if (!strstr (listed->str, word))
        g_test_fail_printf ("%s is not listed", *key);
    }
  }
  robot_press ("Escape");
}

/* As when one undo both shortens the text and leaves the editor. Any warning is fatal here. */
static void
test_leaving_in_mid_scroll (void)
{
  g_autofree char *blank_lines = g_strnfill (200, '\n');
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", true, NULL);
  open_model ("conservative");
  g_autoptr (SkDocument) before = sk_document_copy (get_document ());
  robot_press ("<Control>t");
  robot_wait (0.1);
  GtkTextView *view = robot_find (robot_get_window (), GTK_TYPE_TEXT_VIEW);
  gtk_text_buffer_set_text (gtk_text_view_get_buffer (view), blank_lines, -1);
  robot_press ("<Control>Home");
  robot_wait (0.5);
  robot_press ("Page_Down");
  sk_session_open (robot_get_session (), before, NULL, before);
  g_assert_false (gtk_widget_get_mapped (GTK_WIDGET (view)));
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", false, NULL);
}

static bool
has_played (void)
{
  return get_document ()->parameters[0] > 1.915;
}

static void
test_opening_stops_play (void)
{
  open_model ("conservative");
  double usual = get_document ()->parameters[0];
  g_assert_false (has_played ());
  g_autoptr (GPtrArray) images = robot_find_all (robot_get_window (), GTK_TYPE_IMAGE);
  for (size_t i = 0; i < images->len; i++)
    if (g_strcmp0 (gtk_image_get_icon_name (images->pdata[i]), "media-playback-start-symbolic")
        == 0)
      gtk_widget_activate (gtk_widget_get_parent (images->pdata[i]));
  robot_wait_until (has_played);

  open_model ("conservative");
  robot_wait (0.2);
  g_assert_cmpfloat (get_document ()->parameters[0], ==, usual);
}

static void
gather_hidden_buttons (GtkWidget *widget, GPtrArray *buttons)
{
  if (G_OBJECT_TYPE (widget) == GTK_TYPE_BUTTON && !gtk_widget_get_mapped (widget))
    g_ptr_array_add (buttons, g_object_ref (widget));
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child;
       child = gtk_widget_get_next_sibling (child))
    gather_hidden_buttons (child, buttons);
}

/* A button that a key has pressed acts late, when what it was there for may have gone. */
static void
test_late_buttons (void)
{
  g_autoptr (GPtrArray) buttons = g_ptr_array_new_with_free_func (g_object_unref);
  open_model ("conservative");
  gather_hidden_buttons (GTK_WIDGET (robot_get_window ()), buttons);
  g_assert_cmpuint (buttons->len, >, 20);
  for (size_t i = 0; i < buttons->len; i++) {
    if (gtk_widget_get_root (buttons->pdata[i]))
      g_signal_emit_by_name (buttons->pdata[i], "clicked");
    robot_wait (0.05);
    if (GTK_IS_WINDOW (robot_get_front ())
        && robot_get_front () != GTK_WIDGET (robot_get_window ()))
      gtk_window_close (GTK_WINDOW (robot_get_front ()));
    open_model ("conservative");
  }
  robot_wait_until (robot_is_idle);
}

static bool
shows_file_chooser (void)
{
  return GTK_IS_FILE_CHOOSER (robot_get_front ());
}

static unsigned
count_windows (void)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();
  unsigned count = 0;
  for (GList *link = windows; link; link = link->next)
    count += gtk_widget_get_visible (link->data) ? 1 : 0;
  return count;
}

static void
never_answer (GtkWindow *parent, const char *path)
{
  g_test_fail ();
}

static void
test_chooser_goes_with_its_window (void)
{
  GtkWindow *window = g_object_new (GTK_TYPE_WINDOW, "hide-on-close", true, NULL);
  gtk_window_present (window);
  sk_dialogs_choose_destination (window, "", "name", never_answer);
  robot_wait (0.2);
  g_assert_cmpuint (count_windows (), ==, 3);
  gtk_window_close (window);
  g_assert_cmpuint (count_windows (), ==, 1);
  sk_dialogs_choose_destination (window, "", "name", never_answer);
  g_assert_cmpuint (count_windows (), ==, 1);
  gtk_window_destroy (window);
}

static int status;

static void
run_tests (void)
{
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", false, NULL);
  status = g_test_run ();

  /* The robot then closes the window, and sees to it that the open chooser keeps nothing alive. */
  gtk_widget_activate_action (GTK_WIDGET (robot_get_window ()), "win.open", NULL);
  robot_wait_until (shows_file_chooser);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/access/seeds-by-keys", test_seeds_by_keys);
  g_test_add_func ("/access/views-by-keys", test_views_by_keys);
  g_test_add_func ("/access/aims-by-keys", test_aims_by_keys);
  g_test_add_func ("/access/chart-by-keys", test_chart_by_keys);
  g_test_add_func ("/access/offer-to-undo", test_offer_to_undo);
  g_test_add_func ("/access/leaving-in-mid-scroll", test_leaving_in_mid_scroll);
  g_test_add_func ("/access/opening-stops-play", test_opening_stops_play);
  g_test_add_func ("/access/shortcuts-window", test_shortcuts_window);
  g_test_add_func ("/access/controls", test_controls);
  g_test_add_func ("/access/controls-of-choices-and-overlays",
                   test_controls_of_choices_and_overlays);
  g_test_add_func ("/access/chooser-goes-with-its-window", test_chooser_goes_with_its_window);
  g_test_add_func ("/access/late-buttons", test_late_buttons);
  return robot_run (run_tests) || status;
}
