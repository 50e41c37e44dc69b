/* The documents that a session has been through, for undo and redo. */
#pragma once

#include "engine/scene/document.h"

/* Where a document came from. The steps that were made on it share one, so saving tells them all.
 */
typedef struct {
  char *path;        /* NULL until it is saved */
  SkDocument *saved; /* as it is in that file, or as it was opened */
} SkOrigin;

typedef struct {
  SkDocument *document;
  SkOrigin *origin;
} SkStep;

typedef struct SkTimeline SkTimeline;

SkTimeline *sk_timeline_new (const SkDocument *document);
void sk_timeline_free (SkTimeline *timeline);

/* Valid until the timeline changes. */
const SkStep *sk_timeline_get_present (const SkTimeline *timeline);

/* Adds a step, or else replaces the present one if the edit `continues` the last. */
void sk_timeline_edit (SkTimeline *timeline, const SkDocument *document, bool continues);

/* Adds a step with an origin of its own. `path` may be NULL. */
void sk_timeline_open (SkTimeline *timeline, const SkDocument *document, const char *path,
                       const SkDocument *saved);

/* The present document is now in that file. */
void sk_timeline_mark_saved (SkTimeline *timeline, const char *path);

/* Drops all steps but the present one. */
void sk_timeline_forget (SkTimeline *timeline);

/* `direction` is −1 to undo and 1 to redo. Steps that changed nothing are passed over. */
bool sk_timeline_can_move (const SkTimeline *timeline, int direction);
void sk_timeline_move (SkTimeline *timeline, int direction);
