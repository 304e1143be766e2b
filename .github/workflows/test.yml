name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    # Debian 12 is the system whose packages ./test is known to work with. The tests on two hosts make
    # network namespaces, which a container may do only if it is privileged.
    container:
      image: debian:12
      options: --privileged --shm-size 1g
    steps:
      - name: Install what the checkout and .NET need
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends ca-certificates curl git libicu72
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v5
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - run: ./test
      - name: Keep the results and durations
        if: always()
        uses: actions/upload-artifact@v4
        with:
          name: test-results
          path: artifacts/tests
