/* The stock dialogs. Their interfaces differ between versions of GTK, so they are all kept here. */
#pragma once

#include <gtk/gtk.h>

/* Asks where to save `name`. Unless the user cancels, calls `on_chosen` with `parent` and a path.
 */
void sk_dialogs_choose_file (GtkWindow *parent, const char *title, const char *name,
                             void (*on_chosen) (GtkWindow *parent, const char *path));

void sk_dialogs_show_about (GtkWindow *parent);
void sk_dialogs_show_shortcuts (GtkWindow *parent);
