# make        installs what is missing, builds the kernel, boots it and runs the guest suite
# make test   also runs lint, types and the project's own tests

.PHONY: all test clean

all: node_modules/.package-lock.json
	@sh harness/bin/install-packages.sh
	npm run --silent qemu-test

test: node_modules/.package-lock.json
	@sh harness/bin/install-packages.sh --develop
	npm test

node_modules/.package-lock.json: package.json package-lock.json
	npm ci --no-audit --no-fund

clean:
	rm -rf build dist
