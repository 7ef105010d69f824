# Grades a course on GitHub Actions. Save it as .github/workflows/grade.yml in a private
# repository that has the folder submissions/, your aufair.yml, and the tarball of aufair's
# `npm pack` as aufair.tgz.
name: grade

on: workflow_dispatch

permissions:
  contents: read

jobs:
  shard:
    runs-on: ubuntu-latest
    container:
      image: node:20-bookworm
      # Docker's default profile forbids the namespaces of the sandbox.
      options: --privileged
    timeout-minutes: 350
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4, 5, 6, 7, 8]
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - name: Install
        run: |
          npm install --global ./aufair.tgz
          apt-get update
          aufair doctor --packages | xargs apt-get install -y --no-install-recommends
      - name: Grade
        env:
          SHARD: ${{ matrix.shard }}/${{ strategy.job-total }}
        run: aufair grade submissions --shard "$SHARD"
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: shard-${{ matrix.shard }}
          path: build/grades

  merge:
    needs: shard
    # A shard fails if one of its submissions is not graded.
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v7
        with:
          pattern: shard-*
          path: shards
      - name: Merge
        run: |
          npm install --global ./aufair.tgz
          aufair grade --merge shards/*
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: grades
          path: build/grades
