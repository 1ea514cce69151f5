name: refcheck
description: Installs refcheck, and runs the examples of a manual

inputs:
  args:
    description: The arguments of refcheck. They are split at white space, and not read by a shell.
    default: .
  working-directory:
    description: Where refcheck runs
    default: .
  archive:
    description: >-
      The https URL or the path of an archive of `cargo xtask dist`. Without one, the action builds
      its own commit with cargo.
    default: ""

runs:
  using: composite
  steps:
    - name: Install refcheck
      shell: bash
      env:
        ARCHIVE: ${{ inputs.archive }}
      run: bash "$GITHUB_ACTION_PATH/install.sh"
    - name: Run refcheck
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        ARGS: ${{ inputs.args }}
      run: set -f && refcheck $ARGS
