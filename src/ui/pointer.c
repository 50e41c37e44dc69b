#include "ui/pointer.h"

#include "engine/scene/amplitudes.h"
#include "engine/scene/charting.h"
#include "engine/scene/seeding.h"
#include "ui/cycle-picker.h"
#include "ui/navigation.h"

#include <math.h>

/* In pixels. A hand that means to click moves less than the first. */
static const double LEAST_DRAG = 4;
static const double LEAST_BOX = 6;

enum { PREVIEW_STEPS = 1500 };

typedef struct Pointer Pointer;

/* A kind of drag. Both functions are optional. */
typedef struct {
  const char *cursor;
  void (*move) (Pointer *pointer, SkPoint spot);
  void (*end) (Pointer *pointer, SkPoint spot);
} Tool;

struct Pointer {
  SkCanvas *canvas;
  SkSession *session;
  SkRunner *runner;
  bool can_seed, can_steer;
  bool has_seeded; /* and has not moved away since */

  /* Of the press in progress */
  const Tool *tool;
  bool has_moved;
  SkPoint from, last;
  unsigned seed; /* under the press, or 0 */
};

static void
pan (Pointer *pointer, SkPoint spot)
{
  sk_navigation_pan (pointer->canvas,
                     (SkPoint){ spot.x - pointer->last.x, spot.y - pointer->last.y });
}

static void
sketch_box (Pointer *pointer, SkPoint spot)
{
  sk_canvas_set_sketch (pointer->canvas, (SkSketch){ SK_SKETCH_BOX, pointer->from, spot });
}

static void
zoom_to_box (Pointer *pointer, SkPoint spot)
{
  SkViewport viewport = sk_canvas_get_viewport (pointer->canvas);
  if (fmin (fabs (spot.x - pointer->from.x), fabs (spot.y - pointer->from.y)) >= LEAST_BOX)
    sk_navigation_go_to (pointer->canvas, sk_viewport_crop (&viewport, pointer->from, spot));
}

static void
move_seed (Pointer *pointer, SkPoint spot)
{
  SkViewport viewport = sk_canvas_get_viewport (pointer->canvas);
  g_autoptr (SkDocument) document = sk_session_edit (pointer->session);
  if (sk_seeding_move (document, &viewport, pointer->seed, spot))
    sk_session_commit (pointer->session, document);
}

/* Shows what seeding from one spot to another would add. */
static void
preview (Pointer *pointer, SkPoint from, SkPoint to)
{
  SkViewport viewport = sk_canvas_get_viewport (pointer->canvas);
  g_autoptr (SkDocument) document = sk_session_edit (pointer->session);
  for (size_t i = 0; i < document->n_seeds; i++)
    document->seeds[i].hidden = true;
  if (sk_system_is_discrete (document->model->system)
      && !sk_document_shows (document, SK_FEATURE_COBWEB))
    document->length = PREVIEW_STEPS;
  sk_canvas_set_preview (pointer->canvas,
                         sk_seeding_add (document, &viewport, from, to, NULL) ? document : NULL);
}

static void
sketch_row (Pointer *pointer, SkPoint spot)
{
  sk_canvas_set_sketch (pointer->canvas, (SkSketch){ SK_SKETCH_LINE, pointer->from, spot });
  preview (pointer, pointer->from, spot);
}

static void
seed_row (Pointer *pointer, SkPoint spot)
{
  SkViewport viewport = sk_canvas_get_viewport (pointer->canvas);
  g_autoptr (SkDocument) document = sk_session_edit (pointer->session);
  g_autoptr (GError) error = NULL;
  pointer->has_seeded = sk_seeding_add (document, &viewport, pointer->from, spot, &error);
  if (pointer->has_seeded)
    sk_session_commit (pointer->session, document);
  else
    sk_session_report (pointer->session, error);
}

static void
lay_segment (Pointer *pointer, SkPoint spot)
{
  SkViewport viewport = sk_canvas_get_viewport (pointer->canvas);
  g_autoptr (SkDocument) document = sk_session_edit (pointer->session);
  if (sk_seeding_lay_segment (document, &viewport, pointer->from, spot, NULL))
    sk_session_commit (pointer->session, document);
}

static void
end_segment (Pointer *pointer, SkPoint spot)
{
  sk_session_set_aim (pointer->session, SK_AIM_SEED);
}

static void
steer (Pointer *pointer, SkPoint spot)
{
  SkViewport viewport = sk_canvas_get_viewport (pointer->canvas);
  g_autoptr (SkDocument) document = sk_session_edit (pointer->session);
  sk_charting_steer (document, &viewport, spot);
  sk_session_commit (pointer->session, document);
}

static const Tool STEER = { "crosshair", steer };
static const Tool PAN = { "grabbing", pan };
static const Tool BOX = { "zoom-in", sketch_box, zoom_to_box };
static const Tool MOVE = { "grabbing", move_seed };
static const Tool ROW = { "crosshair", sketch_row, seed_row };
static const Tool SEGMENT = { "crosshair", lay_segment, end_segment };

static void
hover (Pointer *pointer, SkPoint spot)
{
  SkViewport viewport = sk_canvas_get_viewport (pointer->canvas);
  bool is_inside = sk_viewport_shows (&viewport, spot);
  if (!pointer->tool) {
    /* A seed that was just made there may not be drawn yet. */
    bool on_seed = sk_canvas_find_seed (pointer->canvas, spot)
                   || (pointer->has_seeded
                       && hypot (spot.x - pointer->last.x, spot.y - pointer->last.y) < LEAST_DRAG);
    pointer->has_seeded &= on_seed;
    bool would_seed = is_inside && pointer->can_seed && !on_seed;
    gtk_widget_set_cursor_from_name (GTK_WIDGET (pointer->canvas),
                                     on_seed                                           ? "grab"
                                     : sk_canvas_find_form (pointer->canvas, spot)     ? "pointer"
                                     : would_seed || (is_inside && pointer->can_steer) ? "crosshair"
                                                                                       : NULL);
    if (would_seed && sk_session_get_aim (pointer->session) == SK_AIM_SEED)
      preview (pointer, spot, spot);
    else
      sk_canvas_set_preview (pointer->canvas, NULL);
  }
  sk_canvas_set_pointer (pointer->canvas, is_inside ? &spot : NULL);
}

static void
on_motion (Pointer *pointer, double x, double y)
{
  hover (pointer, sk_canvas_spot_at (x, y));
}

static void
on_leave (Pointer *pointer)
{
  sk_canvas_set_preview (pointer->canvas, NULL);
  sk_canvas_set_pointer (pointer->canvas, NULL);
}

static const Tool *
choose_tool (const Pointer *pointer, guint button, GdkModifierType modifiers)
{
  if (button == GDK_BUTTON_SECONDARY || modifiers & GDK_CONTROL_MASK)
    return &BOX;
  SkViewport viewport = sk_canvas_get_viewport (pointer->canvas);
  if (button == GDK_BUTTON_PRIMARY && pointer->can_steer && !(modifiers & GDK_SHIFT_MASK)
      && sk_viewport_shows (&viewport, pointer->from))
    return &STEER;
  if (button != GDK_BUTTON_PRIMARY || !pointer->can_seed)
    return &PAN;
  if (sk_session_get_aim (pointer->session) == SK_AIM_SEGMENT)
    return &SEGMENT;
  if (modifiers & GDK_SHIFT_MASK)
    return &ROW;
  return pointer->seed ? &MOVE : &PAN;
}

static void
on_press (Pointer *pointer, double x, double y, GtkGestureSingle *gesture)
{
  gtk_widget_grab_focus (GTK_WIDGET (pointer->canvas));
  pointer->from = pointer->last = sk_canvas_spot_at (x, y);
  pointer->seed = sk_canvas_find_seed (pointer->canvas, pointer->from);
  pointer->has_moved = false;
  pointer->tool =
      choose_tool (pointer, gtk_gesture_single_get_current_button (gesture),
                   gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (gesture)));
}

static void
on_drag (Pointer *pointer, double dx, double dy)
{
  SkPoint spot = { pointer->from.x + dx, pointer->from.y + dy };
  if (!pointer->tool || (!pointer->has_moved && hypot (dx, dy) < LEAST_DRAG))
    return;
  if (!pointer->has_moved) {
    sk_canvas_set_preview (pointer->canvas, NULL);
    gtk_widget_set_cursor_from_name (GTK_WIDGET (pointer->canvas), pointer->tool->cursor);
  }
  pointer->has_moved = true;
  pointer->tool->move (pointer, spot);
  pointer->last = spot;
}

/* A click on the portrait, or Enter for its middle. */
static void
choose_spot (Pointer *pointer)
{
  SkViewport viewport = sk_canvas_get_viewport (pointer->canvas);
  SkAim aim = sk_session_get_aim (pointer->session);
  if (aim == SK_AIM_CYCLE) {
    sk_cycle_picker_start (pointer->runner, pointer->session, &viewport, pointer->from);
    sk_session_set_aim (pointer->session, SK_AIM_SEED);
  } else if (aim == SK_AIM_SEED && pointer->seed)
    sk_session_select_seed (pointer->session, pointer->seed);
  else if (aim == SK_AIM_SEED && sk_viewport_shows (&viewport, pointer->from))
    seed_row (pointer, pointer->from);
}

/* A click on a diagram or a chart, or Enter for its middle. */
static void
choose_values (Pointer *pointer)
{
  const SkNormalForm *form = sk_canvas_find_form (pointer->canvas, pointer->from);
  if (!form) {
    steer (pointer, pointer->from);
    return;
  }
  const SkDocument *present = sk_session_get_document (pointer->session);
  g_autofree char *message = g_strdup_printf (
      _ ("Amplitude equations opened, for a unit rise of %s"),
      sk_axis_get_quantity (&present->views[SK_PANE_CHART].x, present->model)->name);
  g_autoptr (GError) error = NULL;
  g_autoptr (SkDocument) document =
      sk_amplitudes_open (sk_session_get_models (pointer->session), form, &error);
  if (document)
    sk_session_commit_drastic (pointer->session, document, message);
  else
    sk_session_report (pointer->session, error);
}

static void
click (Pointer *pointer, guint button)
{
  if (button == GDK_BUTTON_SECONDARY)
    sk_session_delete_seed (pointer->session, pointer->seed);
  else if (pointer->tool == &STEER)
    choose_values (pointer);
  else if (button == GDK_BUTTON_PRIMARY && pointer->can_seed)
    choose_spot (pointer);
}

static void
on_cancel (Pointer *pointer)
{
  pointer->tool = NULL;
  sk_canvas_set_sketch (pointer->canvas, (SkSketch){ SK_SKETCH_NONE });
  sk_canvas_set_preview (pointer->canvas, NULL);
  gtk_widget_set_cursor (GTK_WIDGET (pointer->canvas), NULL);
}

static void
on_release (Pointer *pointer, double dx, double dy, GtkGestureSingle *gesture)
{
  if (pointer->tool && !pointer->has_moved)
    click (pointer, gtk_gesture_single_get_current_button (gesture));
  else if (pointer->tool && pointer->tool->end)
    pointer->tool->end (pointer, pointer->last);
  on_cancel (pointer);
}

static gboolean
on_key (Pointer *pointer, guint key)
{
  SkViewport viewport = sk_canvas_get_viewport (pointer->canvas);
  if (key == GDK_KEY_Escape && pointer->tool)
    on_cancel (pointer);
  else if (key == GDK_KEY_Escape)
    sk_session_set_aim (pointer->session, SK_AIM_SEED);
  else if ((key == GDK_KEY_Delete || key == GDK_KEY_BackSpace) && !pointer->can_steer)
    sk_session_delete_seed (pointer->session, sk_session_get_document (pointer->session)->selected);
  else if ((key == GDK_KEY_Return || key == GDK_KEY_KP_Enter)
           && (pointer->can_seed || pointer->can_steer)) {
    pointer->from = (SkPoint){ viewport.width / 2, viewport.height / 2 };
    pointer->seed = 0;
    (pointer->can_seed ? choose_spot : choose_values) (pointer);
  } else
    return false;
  return true;
}

static void
detach (SkCanvas *canvas, Pointer *pointer)
{
  sk_runner_free (pointer->runner);
  g_free (pointer);
}

void
sk_pointer_attach (SkCanvas *canvas)
{
  Pointer *pointer = g_new (Pointer, 1);
  *pointer = (Pointer){ .canvas = canvas,
                        .session = sk_canvas_get_session (canvas),
                        .can_seed = sk_canvas_get_pane (canvas) == SK_PANE_PORTRAIT,
                        .can_steer = sk_pane_sweeps (sk_canvas_get_pane (canvas)) };
  pointer->runner = sk_runner_new (sk_session_get_pool (pointer->session), pointer->session);
  g_signal_connect (canvas, "destroy", G_CALLBACK (detach), pointer);

  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *drag = GTK_EVENT_CONTROLLER (gtk_gesture_drag_new ());
  GtkEventController *keys = gtk_event_controller_key_new ();
  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (drag), 0);
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), pointer);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (on_leave), pointer);
  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (on_press), pointer);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (on_drag), pointer);
  g_signal_connect_swapped (drag, "drag-end", G_CALLBACK (on_release), pointer);
  g_signal_connect_swapped (drag, "cancel", G_CALLBACK (on_cancel), pointer);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key), pointer);
  gtk_widget_add_controller (GTK_WIDGET (canvas), motion);
  gtk_widget_add_controller (GTK_WIDGET (canvas), drag);
  gtk_widget_add_controller (GTK_WIDGET (canvas), keys);
}
