/* The status bar's words on what lies under the pointer. */
#pragma once

#include "ui/feed.h"

/* Markup. `preview` is the frame of the orbit that a click would seed, or NULL. */
char *sk_readout_compose (const SkDocument *document, const SkViewport *viewport, SkPoint spot,
                          const SkFrame *preview);
