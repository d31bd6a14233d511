// A family of measures: its settings, its function and its sentence for the methods paragraph, in one place.
#pragma once
#include "kardia/model/measure.hpp"
#include "kardia/settings/codec.hpp"
#include "kardia/settings/switches.hpp"
#include "kardia/text/limits.hpp"
#include "kardia/text/methods_text.hpp"

namespace kardia {

// What a family's check of its settings can see of the protocol, and where it reports.
struct SettingsCheck {
  const Strings& conditions;
  Problems& problems;
};

// `Input` is what its stage gives it: the epoch's `series`, and the stage's `settings`.
template <class Input>
struct Family {
  using Stage = typename Input::Stage;

  // Its keys in the stage's object.
  std::vector<codec::FieldOf<Stage>> settings;
  // Adds all its measures, each with a reason if it cannot be had.
  std::function<void(const Input&, EpochResult&)> measure;
  std::function<void(const Stage&, MethodsText&)> describe;
  // For rules that span several settings.
  std::function<void(const Stage&, const SettingsCheck&)> check;
  // The key that turns it on, if it is off by default.
  std::string_view switch_key;
  // Whether `block_beats` applies. It does to the whole of the DFA stage.
  bool is_nonlinear = false;
};

// A family that is off by default. Its key takes false, true or an object of `Options`.
template <class Input, class Options>
struct SwitchedFamily {
  using Stage = typename Input::Stage;

  std::string_view key, help;
  std::vector<codec::FieldOf<Options>> settings;
  void (*measure)(const Input&, const Options&, EpochResult&);
  void (*describe)(const Options&, MethodsText&);
  void (*check)(const Options&, const Stage&, const SettingsCheck&) = nullptr;
  bool is_nonlinear = false;

  operator Family<Input>() const {
    const auto find = [key = key](const Stage& stage) { return find_switch<Options>(stage.switches, key); };
    const codec::untyped::Optional slot{
        .emplace = [key = key](void* stage) -> void* {
          return &static_cast<Stage*>(stage)->switches[std::string(key)].template emplace<Options>();
        },
        .reset = [key = key](void* stage) { static_cast<Stage*>(stage)->switches.erase(std::string(key)); },
        .find = [find](const void* stage) -> const void* { return find(*static_cast<const Stage*>(stage)); }};
    const codec::Codec<Stage> value{codec::untyped::stage(codec::object(settings).any, slot)};
    return {.settings = {codec::field(key, value, help)},
            .measure =
                [find, add = measure](const Input& input, EpochResult& result) {
                  if (const Options* options = find(input.settings)) add(input, *options, result);
                },
            .describe =
                [find, say = describe](const Stage& stage, MethodsText& text) {
                  if (const Options* options = find(stage)) say(*options, text);
                },
            .check =
                [find, judge = check](const Stage& stage, const SettingsCheck& context) {
                  if (judge != nullptr && find(stage) != nullptr) judge(*find(stage), stage, context);
                },
            .switch_key = key,
            .is_nonlinear = is_nonlinear};
  }
};

struct NoOptions {};

template <class Input>
using Families = std::vector<Family<Input>>;

template <class Input>
codec::Codec<typename Input::Stage> declare_stage(const Families<Input>& families) {
  std::vector<codec::FieldOf<typename Input::Stage>> fields;
  for (const Family<Input>& family : families)
    fields.insert(fields.end(), family.settings.begin(), family.settings.end());
  return codec::object(fields);
}

template <class Input>
void measure_stage(const Families<Input>& families, const Input& input, EpochResult& result) {
  for (const Family<Input>& family : families)
    if (family.measure) family.measure(input, result);
}

template <class Input>
void describe_stage(const Families<Input>& families, const typename Input::Stage& settings,
                    MethodsText& text) {
  for (const Family<Input>& family : families)
    if (family.describe) family.describe(settings, text);
}

template <class Input>
void check_stage(const Families<Input>& families, const typename Input::Stage& settings,
                 const SettingsCheck& context) {
  for (const Family<Input>& family : families)
    if (family.check) family.check(settings, context);
}

}  // namespace kardia
