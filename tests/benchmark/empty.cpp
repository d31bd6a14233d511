// The least that a C++ program does: it loads the standard library and ends.
#include <iostream>

int main() { std::cout << std::flush; }
