// A tree of reasons, with its places as a person reads them.
#pragma once

#include "api/results.hpp"
#include "explain/explainer.hpp"
#include "surmise/explanation.hpp"

namespace surmise::api {

inline explain::Reason explain_ordering(const task::Task& task, std::size_t index,
                                        const syntax::Program& hypothesis, const base::Runtime& runtime) {
  const std::string id = ordering_id(task, index);
  const task::Ordering& ordering = task.orderings[index];
  return explain::explain_ordering(task, ordering, id.starts_with("ordering") ? id : "ordering " + id,
                                   names_in(task, ordering), hypothesis, runtime);
}

inline Reason to_public(const base::Sources& sources, explain::Reason reason) {
  base::Place place = sources.place(reason.location);
  Reason result{std::move(reason.text), std::move(place.file), place.line};
  for (explain::Reason& inner : reason.because)
    result.because.push_back(to_public(sources, std::move(inner)));
  return result;
}

}  // namespace surmise::api
