// How a command prints its answer.
#pragma once
namespace kardia {

enum class OutputFormat { plain, json };

}  // namespace kardia
