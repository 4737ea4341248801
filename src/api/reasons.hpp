// A tree of reasons, with its places as a person reads them.
#pragma once

#include "explain/explainer.hpp"
#include "surmise/explanation.hpp"

namespace surmise::api {

inline Reason to_public(const base::Sources& sources, explain::Reason reason) {
  base::Place place = sources.place(reason.location);
  Reason result{std::move(reason.text), std::move(place.file), place.line};
  for (explain::Reason& inner : reason.because)
    result.because.push_back(to_public(sources, std::move(inner)));
  return result;
}

}  // namespace surmise::api
