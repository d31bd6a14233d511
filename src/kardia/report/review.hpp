// One subject's review page, whose sources are in review_web/.
#pragma once
#include "kardia/protocol/plan.hpp"

namespace kardia {

struct ReviewPage {
  std::string html;
  Strings notes;
  Strings errors;  // of recordings that could not be read; the page still lets one exclude them
};

// The beats are those before any edit. `edits_json` is from ReviewEdits.
ReviewPage review_page(const SubjectPlan& subject, const Strings& factors, const Protocol& protocol,
                       std::string_view edits_json);

}  // namespace kardia
