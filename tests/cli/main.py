"""Runs the tests of one module, or one reference case, and tells ctest if all were skipped."""
import sys
import unittest

SKIPPED = 77

if __name__ == "__main__":
    module, *case = sys.argv[1:]
    suite = unittest.defaultTestLoader.loadTestsFromName(module)
    if case:
        import test_reference

        test_reference.Reference.runTest = lambda self: self.case(*case)
        suite = test_reference.Reference()
    result = unittest.TextTestRunner(verbosity=2).run(suite)
    sys.exit(1 if not result.wasSuccessful() else SKIPPED if len(result.skipped) == result.testsRun else 0)
