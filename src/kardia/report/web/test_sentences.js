// Each test as a journal prints it.
