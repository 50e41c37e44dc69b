/* Chooses the columns of times and of values, in a table whose time runs down. */
#pragma once

#include "engine/data/layout.h"

/* Settles SK_TOPIC_TIME, and sets the layout's `time_column`. */
bool sk_columns_choose_time (const SkFrame *frame, SkLayout *layout, SkInquiry *inquiry);

/* The columns that could hold the values, as an array of size_t. */
GArray *sk_columns_list_values (const SkFrame *frame, const SkLayout *layout);

/* Settles SK_TOPIC_COLUMN, and sets `value_column`, once the time and the labels are known. */
bool sk_columns_choose_value (const SkFrame *frame, SkLayout *layout, SkInquiry *inquiry);
