/* The monkey's last acts, for the report of a failure. */
#pragma once

#include <glib.h>

void diary_note (const char *format, ...) G_GNUC_PRINTF (1, 2);

/* Writes them to standard error. A signal handler may call it. */
void diary_recall (void);
