# `make` runs the study again when the protocol or any input is newer. Only the subjects whose files
# really changed are computed.
results/run.json:
	kardia-cli run protocol.json -o results --depfile results/inputs.d

# An interrupted run leaves run.json new but incomplete, so ask it too.
ifeq ($(shell grep -s '^"complete": true' results/run.json),)
.PHONY: results/run.json
endif
-include results/inputs.d
