/* The catalogue, grouped and searchable. Signal: "chosen", with the SkModel. */
#pragma once

#include "engine/lang/model.h"

#include <gtk/gtk.h>

G_DECLARE_FINAL_TYPE (SkModelChooser, sk_model_chooser, SK, MODEL_CHOOSER, GtkPopover)

/* `models` must outlive the chooser. */
void sk_model_chooser_set_models (SkModelChooser *self, const GPtrArray *models);
