// Each setting's name, limits and help. Its default is that of the member which it sets.
#pragma once
#include "kardia/protocol/protocol.hpp"
#include "kardia/settings/codec.hpp"

namespace kardia {

const codec::Codec<Protocol>& declare_protocol();

codec::Codec<EpochSettings> declare_epoch();
codec::Codec<WindowSettings> declare_windows();
codec::Codec<PcrSettings> declare_pcr();

codec::Codec<Override> declare_override();
// Dotted keys with their values, of the settings that may differ between recordings.
codec::Codec<Named<std::string>> declare_changes();

codec::Codec<TestSettings> declare_test();
codec::Codec<Named<Strings>> declare_sweep();

}  // namespace kardia
