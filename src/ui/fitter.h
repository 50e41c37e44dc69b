/* Fits a pane's view on a worker, and commits it. */
#pragma once

#include "ui/errand.h"
#include "ui/session.h"

/* The owner of `runner` must be the session. */
void sk_fitter_start (SkRunner *runner, SkSession *session, SkPaneKind pane);
