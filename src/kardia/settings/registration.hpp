// One line registers what a .cpp file offers, with no header between them.
#pragma once

// Declares the function `Type name()` in the enclosing namespace, and calls it.
#define KARDIA_REGISTER(Type, name) /* NOLINTNEXTLINE(bugprone-macro-parentheses): it is being declared */ \
  [] {                                                                                                     \
    extern Type name();                                                                                    \
    return name();                                                                                         \
  }()
