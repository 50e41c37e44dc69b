/* Takes the text of a file apart: comments are set aside, continued lines are joined, and arrays
 * are written out. Each statement that results is read at once, as nothing after “done” counts. */
#pragma once

#include "engine/xpp/file.h"

/* `text` must be valid UTF-8. */
void sk_ode_read_lines (SkOde *ode, const char *text);
