version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errname
    - errorlint
    - forbidigo
    - gochecknoglobals
    - gochecknoinits
    - gocognit
    - gocritic
    - misspell
    - nilerr
    - nolintlint
    - revive
    - thelper
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    gocognit:
      min-complexity: 25
    staticcheck:
      checks: [all, -QF1008] # naming an embedded field says which state is meant
    misspell:
      ignore-rules: [routeing] # the spelling of TS 29.140
    nolintlint:
      require-explanation: true
      require-specific: true
    forbidigo:
      analyze-types: true
      forbid:
        - pattern: ^(fmt\.Print.*|print|println)$
          msg: write to the stream you were given
        - pattern: ^(os\.Exit|log\.Fatal.*|panic)$
          msg: return an error; only main exits
        - pattern: ^time\.Sleep$
          msg: wait for a condition, with a deadline
    # Data goes one way, and imports point the same way: see docs/architecture.md.
    depguard:
      rules:
        wire:
          files: ["**/internal/wire/**"]
          list-mode: lax
          allow: [github.com/mmspec/mmspec/internal/wire]
          deny:
            - pkg: github.com/mmspec/mmspec
              desc: a codec imports nothing of ours outside wire
        rules:
          files: ["**/internal/judge/rules/**", "**/internal/trace/**", "**/reports/**"]
          deny:
            - {pkg: github.com/mmspec/mmspec/simulators, desc: a verdict rests on recorded bytes alone}
            - {pkg: github.com/mmspec/mmspec/steps, desc: a verdict rests on recorded bytes alone}
            - {pkg: github.com/mmspec/mmspec/internal/lab, desc: a verdict rests on recorded bytes alone}
            - {pkg: github.com/mmspec/mmspec/internal/runner, desc: a verdict rests on recorded bytes alone}
            - {pkg: github.com/mmspec/mmspec/internal/transport/network, desc: a verdict rests on recorded bytes alone}
            - {pkg: github.com/emiago/sipgo, desc: its parser repairs the faults that rules look for}
        simulators:
          files: ["**/simulators/**", "**/internal/transport/sipnet/**", "**/internal/transport/network/**", "**/internal/transport/link/**", "**/internal/transport/httpnet/**", "**/internal/transport/msrpnet/**", "**/internal/transport/mailnet/**", "**/internal/transport/mm7net/**", "**/internal/transport/diameternet/**", "**/internal/transport/sctpnet/**"]
          deny:
            - {pkg: github.com/mmspec/mmspec/steps, desc: a simulator knows nothing of scenarios}
            - {pkg: github.com/mmspec/mmspec/internal/judge/rules, desc: a simulator knows nothing of verdicts}
            - {pkg: github.com/mmspec/mmspec/internal/lab, desc: a simulator knows nothing of the lab}
            - {pkg: github.com/mmspec/mmspec/internal/lab/variant, desc: a simulator holds no mutant}
        black-box:
          files: ["**/steps/**", "**/internal/judge/rules/**", "**/internal/lab/**"]
          deny:
            - {pkg: github.com/mmspec/mmspec/internal/lab/builtin, desc: steps and rules cannot tell the built-in SUT from a vendor's}
            - {pkg: github.com/mmspec/mmspec/internal/lab/variant, desc: steps and rules cannot tell the built-in SUT from a vendor's}
  exclusions:
    presets: [std-error-handling] # Close and writes to a console
    rules:
      # These files are the main function of a program.
      - path: (^|/)(main|mmspec)\.go$
        linters: [forbidigo]
        text: os\.Exit

formatters:
  enable: [gofmt, goimports]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
