/* The program: its one window, its settings and its keys. */
#pragma once

#include <adwaita.h>

#define SK_APPLICATION_ID "app.skerry.Skerry"

G_DECLARE_FINAL_TYPE (SkApplication, sk_application, SK, APPLICATION, AdwApplication)

SkApplication *sk_application_new (void);
