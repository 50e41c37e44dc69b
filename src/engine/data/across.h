/* Tables whose time runs across: a row of times, and below it a row for each series. */
#pragma once

#include "engine/data/layout.h"

bool sk_across_is_likely (const SkFrame *frame);

/* Settles SK_TOPIC_GROUP, for which an answer to SK_TOPIC_COLUMN will do, and fills the layout. */
bool sk_across_lay_out (const SkFrame *frame, SkLayout *layout, SkInquiry *inquiry);
