/* The @ lines. Options that tune XPPAUT's own integrators, windows and output are passed over. */
#pragma once

#include "engine/xpp/file.h"

/* `list` is what follows the @. */
void sk_ode_read_options (SkOde *ode, const char *list);
