#include "ui/timeline.h"

#include "engine/scene/document-file.h"

enum { MOST_STEPS = 1000 };

struct SkTimeline {
  GArray *steps;
  guint present;
  bool is_open; /* the present step is an edit that can still be continued */
};

static void
clear_origin (void *data)
{
  SkOrigin *origin = data;
  g_free (origin->path);
  sk_document_unref (origin->saved);
}

static void
clear_step (void *data)
{
  SkStep *step = data;
  sk_document_unref (step->document);
  g_rc_box_release_full (step->origin, clear_origin);
}

/* Takes `origin`. */
static void
push (SkTimeline *timeline, const SkDocument *document, SkOrigin *origin, guint kept)
{
  SkStep step = { sk_document_ref (document), origin };
  g_array_set_size (timeline->steps, kept);
  g_array_append_val (timeline->steps, step);
  if (timeline->steps->len > MOST_STEPS)
    g_array_remove_index (timeline->steps, 0);
  timeline->present = timeline->steps->len - 1;
}

SkTimeline *
sk_timeline_new (const SkDocument *document)
{
  SkTimeline *timeline = g_new0 (SkTimeline, 1);
  timeline->steps = g_array_new (false, false, sizeof (SkStep));
  g_array_set_clear_func (timeline->steps, clear_step);
  sk_timeline_open (timeline, document, NULL, document);
  return timeline;
}

void
sk_timeline_free (SkTimeline *timeline)
{
  g_array_unref (timeline->steps);
  g_free (timeline);
}

const SkStep *
sk_timeline_get_present (const SkTimeline *timeline)
{
  return &g_array_index (timeline->steps, SkStep, timeline->present);
}

void
sk_timeline_edit (SkTimeline *timeline, const SkDocument *document, bool continues)
{
  push (timeline, document, g_rc_box_acquire (sk_timeline_get_present (timeline)->origin),
        timeline->present + !(continues && timeline->is_open));
  timeline->is_open = true;
}

void
sk_timeline_open (SkTimeline *timeline, const SkDocument *document, const char *path,
                  const SkDocument *saved)
{
  SkOrigin origin = { g_strdup (path), sk_document_ref (saved) };
  push (timeline, document, g_rc_box_dup (sizeof origin, &origin),
        MIN (timeline->present + 1, timeline->steps->len));
  timeline->is_open = false;
}

void
sk_timeline_mark_saved (SkTimeline *timeline, const char *path)
{
  const SkStep *step = sk_timeline_get_present (timeline);
  SkOrigin origin = { g_strdup (path), sk_document_ref (step->document) };
  clear_origin (step->origin);
  *step->origin = origin;
  timeline->is_open = false;
}

void
sk_timeline_forget (SkTimeline *timeline)
{
  const SkStep *step = sk_timeline_get_present (timeline);
  push (timeline, step->document, g_rc_box_acquire (step->origin), 0);
  timeline->is_open = false;
}

bool
sk_timeline_can_move (const SkTimeline *timeline, int direction)
{
  return direction < 0 ? timeline->present > 0 : timeline->present + 1 < timeline->steps->len;
}

void
sk_timeline_move (SkTimeline *timeline, int direction)
{
  const SkStep *from = sk_timeline_get_present (timeline);
  for (const SkStep *to = from;
       sk_timeline_can_move (timeline, direction) && to->origin == from->origin
       && sk_document_equal (to->document, from->document);
       to += direction)
    timeline->present += (guint) direction;
  timeline->is_open = false;
}
