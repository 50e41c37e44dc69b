/* What hovering, clicking and dragging do on a canvas. */
#pragma once

#include "ui/canvas.h"

void sk_pointer_attach (SkCanvas *canvas);
