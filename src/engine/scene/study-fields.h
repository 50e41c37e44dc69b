/* The group of a document's file that holds its census. */
#pragma once

#include "engine/scene/document.h"
#include "engine/scene/ledger.h"

void sk_study_walk (SkLedger *ledger, SkDocument *document);
