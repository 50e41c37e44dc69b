/* The results of regressions and fits in words, as markup. */
#pragma once

#include "engine/data/estimate.h"
#include "engine/data/laws.h"

char *sk_findings_of_law (const SkRegression *law);
char *sk_findings_of_fit (const SkEstimate *estimate);
