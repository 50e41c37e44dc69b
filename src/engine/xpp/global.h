/* XPPAUT's impulses: global sign condition {name=formula; …} */
#pragma once

#include "engine/xpp/file.h"

/* `rest` follows the keyword. Globals with the same sign and condition become one, since XPPAUT
 * makes them all even if the first takes the orbit away from the condition. */
void sk_ode_read_global (SkOde *ode, const char *rest);
