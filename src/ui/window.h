/* The main window. It only joins its parts to the session. */
#pragma once

#include "ui/session.h"

#include <adwaita.h>

G_DECLARE_FINAL_TYPE (SkWindow, sk_window, SK, WINDOW, AdwApplicationWindow)

SkWindow *sk_window_new (GtkApplication *application, SkSession *session);
