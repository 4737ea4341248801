// The limits and costs of Inspire's rule space. task/options.hpp names and explains them.
#pragma once

namespace surmise::task {

struct Settings {
  int maxvars = 4;
  int maxliterals = 4;
  int maxuseppred = 2;
  int maxusenpred = 2;
  int maxinventpred = 1;
  int inv_minarity = 2;
  int inv_maxarity = 2;

  int free_vars = 2;
  int cost_vars = 1;
  int cost_type_usedmorethantwice = 2;
  int cost_posbodyliteral = 1;
  int cost_negbodyliteral = 2;
  int cost_pred_multi = 2;
  int cost_varonlyhead = 5;
  int cost_varonlyoncebody = 5;
  int cost_var_boundmorethantwice = 2;
  int cost_reflexive = 5;
  int cost_inv = 2;
  int cost_inv_pred = 2;
  int cost_inv_headbody = 3;
  int cost_inv_bodymulti = 5;
  int cost_inv_headbodyorder = 5;

  int climit_min = 4;
  int climit_max = 15;
  double step_time_limit = 5;

  int step_limit = 100;
};

// What any bias stays within; readers refuse more.
constexpr int most_variables = 16;
constexpr int most_slots = 12;     ///< of one mode
constexpr int most_elements = 12;  ///< of a choice head

}  // namespace surmise::task
