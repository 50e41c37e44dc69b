/* Fits a pane's view on a worker, and commits it. */
#pragma once

#include "ui/errand.h"
#include "ui/session.h"

/* The owner of `runner` must be the session. */
void sk_fitter_start (SkRunner *runner, SkSession *session, SkPaneKind pane);

/* For an errand: the fitted view, after a few seconds at most. */
SkView sk_fitter_fit (const SkDocument *document, SkPaneKind pane, const SkSlice *slice);
