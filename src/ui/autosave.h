/* Keeps a session's document in the user's state folder, so that the next launch restores it, after
 * a crash too. */
#pragma once

#include "ui/session.h"

typedef struct SkAutosave SkAutosave;

/* Restores the last document, if there is one. `session` must outlive the result. */
SkAutosave *sk_autosave_new (SkSession *session);

/* Saves whatever has not been saved. */
void sk_autosave_free (SkAutosave *autosave);
