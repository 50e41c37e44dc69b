/* What is under the pointer, the model's hint, and how far the canvases have got. */
#pragma once

#include "ui/canvas.h"

G_DECLARE_FINAL_TYPE (SkStatusBar, sk_status_bar, SK, STATUS_BAR, GtkBox)

/* There is a canvas for each kind of pane. */
void sk_status_bar_bind (SkStatusBar *self, SkSession *session, SkCanvas *const *canvases);
