name: qemu-test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  # Lint, types, the host's tests, the end-to-end tests and the suite
  checks:
    runs-on: ubuntu-latest
    container:
      image: node:20-bookworm
      # Docker's default profile forbids the namespaces of the sandbox. The init reaps what the tests kill.
      options: --privileged --init
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
        with:
          # One test runs earlier releases from the history.
          fetch-depth: 0
      - run: git config --global safe.directory "$GITHUB_WORKSPACE"
      - run: bash .ci/run

  suite:
    name: ${{ matrix.configuration }}
    runs-on: ubuntu-latest
    container: node:20-bookworm
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        configuration: [default, uniprocessor, preempt, hz100, groups, debug, tickless, large, plain, 'off']
        include:
          - {configuration: linux-7.3, linux: '7.3'}
          - {configuration: arm64, arch: arm64}
          - {configuration: i386, arch: i386}
    env:
      NAME: ${{ matrix.configuration }}
      LINUX: ${{ matrix.linux || '6.12' }}
      GUEST: ${{ matrix.arch || 'x86_64' }}
      OUT: ${{ matrix.configuration == 'default' && 'build' || format('build/matrix/{0}', matrix.configuration) }}
    steps:
      - uses: actions/checkout@v6
      - name: Install
        run: |
          npm ci
          sh harness/bin/install-packages.sh --arch "$GUEST"
      - name: Install a later line from Debian's backports
        if: matrix.linux
        run: |
          cd /etc/apt/sources.list.d
          sed -e '/^$/q' -e 's/^Suites: .*/Suites: trixie-backports/' debian.sources > backports.sources
          apt-get update
          apt-get install -y --no-install-recommends "linux-source-$LINUX"
      - name: Note the versions
        run: echo "VERSIONS=$(dpkg-query -W 'linux-source-*' 'gcc-12*' | sha256sum | cut -c1-16)" >> "$GITHUB_ENV"
      - name: Cache the kernel
        uses: actions/cache@v5
        with:
          path: |
            ${{ env.OUT }}/*Image
            ${{ env.OUT }}/build.json
            ${{ env.OUT }}/config
          key: kernel-${{ matrix.configuration }}-${{ env.VERSIONS }}-${{ hashFiles('kernel-patch/**', '**/*.config') }}
        # That job compares object files, which are not cached.
        if: matrix.configuration != 'off'
      - name: Build
        if: matrix.configuration != 'default' && matrix.configuration != 'off' && !matrix.linux && !matrix.arch
        run: npm run build-kernel -- --out "$OUT" --config "harness/tools/matrix/configs/$NAME.config"
      - name: Build a port
        if: matrix.linux || matrix.arch
        run: npm run build-kernel -- --out "$OUT" --linux "$LINUX" --arch "$GUEST"
      - name: Test
        if: matrix.configuration != 'off'
        run: |
          npm run test:seeded -- --out "$OUT"
          npm run qemu-test -- --out "$OUT"
      - name: Check the line's patch
        if: matrix.linux
        run: AUFAIR_TEST_LINE="$LINUX" npx ava harness/test/end-to-end/debian-source.test.ts -m '*the patch*' -m '*starter'
      - name: Check that the class is gone
        if: matrix.configuration == 'off'
        run: npm run matrix -- off
      - uses: actions/upload-artifact@v7
        if: always() && matrix.configuration != 'off'
        with:
          name: results-${{ matrix.configuration }}
          path: ${{ env.OUT }}/results
