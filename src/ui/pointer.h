/* Lets a mouse or a finger work a canvas's stylus. */
#pragma once

#include "ui/stylus.h"

void sk_pointer_attach (SkCanvas *canvas, SkStylus *stylus);
