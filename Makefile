# make        installs what is missing, builds the kernel, boots it and runs the guest suite over ssh
# make test   also runs lint, types and the project's own tests
# make clean  deletes the kernels, objects and reports, and keeps grades and your own files

.PHONY: all test clean node

all: node_modules/.package-lock.json
	@sh harness/bin/install-packages.sh
	npm run --silent qemu-test

test: node_modules/.package-lock.json
	@sh harness/bin/install-packages.sh --develop
	npm test

node_modules/.package-lock.json: package.json package-lock.json | node
	npm ci --no-audit --no-fund

node:
	@command -v node > /dev/null || { echo 'aufair needs Node.js, which is not installed.' >&2; exit 3; }
	@node harness/bin/check-platform.cjs

clean:
	test ! -d build || node harness/bin/tool.js clean
	rm -rf dist
