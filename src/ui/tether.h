/* Keeps the button of an open popover from scrolling out of sight, as it would when its list
 * moves on to a new row. GTK 4.8 cannot place a popover whose button is off the screen. */
#pragma once

/* Begins to look after the popovers of all windows. */
void sk_tether_listen (void);
