// How fast this processor multiplies and adds when nothing else holds it up.
#pragma once

namespace kardia {

// Does that many operations on doubles, in registers.
double burn_operations(double operations);

}  // namespace kardia
