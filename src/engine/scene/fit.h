/* Chooses the ranges of a view so that it shows what there is to see. */
#pragma once

#include "engine/scene/channel.h"
#include "engine/scene/document.h"

/* The document's view of `pane` with its ranges fitted: a portrait's to the orbits that stay
 * bounded, a series' to the selected orbit. An escaping orbit has no say in a portrait. Where there
 * is nothing to fit to, the ranges stay. It takes some milliseconds, so call it on a worker. */
SkView sk_fit_view (const SkDocument *document, SkPaneKind pane, const SkSlice *slice);
