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
    # Data goes one way, and imports point the same way: see docs/architecture.md. Each folder lists what it may import.
    depguard:
      rules:
        support:
          files: ["**/internal/support/**", "!$test", "!**/testkit/**"]
          list-mode: lax
          allow:
            - github.com/mmspec/mmspec/internal/support
          deny:
            - {pkg: github.com/mmspec/mmspec, desc: "a helper knows nothing of MMS"}
        wire:
          files: ["**/internal/wire/**"]
          list-mode: lax
          allow:
            - github.com/mmspec/mmspec/internal/wire
          deny:
            - {pkg: github.com/mmspec/mmspec, desc: "a codec imports nothing of ours outside wire"}
        spec:
          files: ["**/internal/spec/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/mmspec/mmspec/fixtures
            - github.com/mmspec/mmspec/internal/support
            - github.com/mmspec/mmspec/internal/wire
            - github.com/mmspec/mmspec/internal/spec
          deny:
            - {pkg: github.com/mmspec/mmspec, desc: "what is demanded and declared rests on codecs alone"}
        trace:
          files: ["**/internal/trace/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/mmspec/mmspec/internal/support
            - github.com/mmspec/mmspec/internal/wire
            - github.com/mmspec/mmspec/internal/spec
            - github.com/mmspec/mmspec/internal/trace
          deny:
            - {pkg: github.com/mmspec/mmspec, desc: "a record knows nothing of who made it or judges it"}
        transport:
          files: ["**/internal/transport/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/mmspec/mmspec/internal/support
            - github.com/mmspec/mmspec/internal/wire
            - github.com/mmspec/mmspec/internal/trace
            - github.com/mmspec/mmspec/internal/transport
          deny:
            - {pkg: github.com/mmspec/mmspec, desc: "a transport knows nothing of those who use it"}
        simulators:
          files: ["**/simulators/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/mmspec/mmspec/internal/support
            - github.com/mmspec/mmspec/internal/wire
            - github.com/mmspec/mmspec/internal/spec
            - github.com/mmspec/mmspec/internal/trace
            - github.com/mmspec/mmspec/internal/transport
            - github.com/mmspec/mmspec/simulators
          deny:
            - {pkg: github.com/mmspec/mmspec, desc: "a simulator holds no mutant, and knows no scenario or verdict"}
        judge:
          files: ["**/internal/judge/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/mmspec/mmspec/internal/support
            - github.com/mmspec/mmspec/internal/wire
            - github.com/mmspec/mmspec/internal/spec
            - github.com/mmspec/mmspec/internal/trace
            - github.com/mmspec/mmspec/internal/judge
          deny:
            - {pkg: github.com/mmspec/mmspec, desc: "a verdict rests on recorded bytes alone"}
            - {pkg: github.com/emiago/sipgo, desc: "its parser repairs the faults that rules look for"}
        lab:
          files: ["**/internal/lab/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/mmspec/mmspec/fixtures
            - github.com/mmspec/mmspec/simulators
            - github.com/mmspec/mmspec/internal/support
            - github.com/mmspec/mmspec/internal/wire
            - github.com/mmspec/mmspec/internal/spec
            - github.com/mmspec/mmspec/internal/trace
            - github.com/mmspec/mmspec/internal/transport
            - github.com/mmspec/mmspec/internal/lab
          deny:
            - {pkg: github.com/mmspec/mmspec, desc: "the lab knows no scenario or verdict"}
        steps:
          files: ["**/internal/steps/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/mmspec/mmspec/simulators
            - github.com/mmspec/mmspec/internal/support
            - github.com/mmspec/mmspec/internal/wire
            - github.com/mmspec/mmspec/internal/spec
            - github.com/mmspec/mmspec/internal/trace
            - github.com/mmspec/mmspec/internal/transport
            - github.com/mmspec/mmspec/internal/judge
            - github.com/mmspec/mmspec/internal/lab
            - github.com/mmspec/mmspec/internal/steps
          deny:
            - {pkg: github.com/mmspec/mmspec, desc: "a step calls the lab and asks the judge"}
        capture:
          files: ["**/internal/capture/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/mmspec/mmspec/internal/support
            - github.com/mmspec/mmspec/internal/wire
            - github.com/mmspec/mmspec/internal/spec
            - github.com/mmspec/mmspec/internal/trace
            - github.com/mmspec/mmspec/internal/transport/network
            - github.com/mmspec/mmspec/internal/capture
          deny:
            - {pkg: github.com/mmspec/mmspec, desc: "a capture is read without a lab or a judge"}
        reports:
          files: ["**/reports/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/mmspec/mmspec/internal/support
            - github.com/mmspec/mmspec/internal/wire/fault
            - github.com/mmspec/mmspec/internal/spec
            - github.com/mmspec/mmspec/internal/trace$
            - github.com/mmspec/mmspec/internal/trace/locate
            - github.com/mmspec/mmspec/reports
          deny:
            - {pkg: github.com/mmspec/mmspec, desc: "a report shows results and records"}
        protocols:
          files: ["**/internal/protocols/**", "!$test"]
          deny:
            - {pkg: github.com/mmspec/mmspec/internal/runner, desc: "the drivers use the protocols, not the reverse"}
            - {pkg: github.com/mmspec/mmspec/internal/cli, desc: "the drivers use the protocols, not the reverse"}
            - {pkg: github.com/mmspec/mmspec/reports, desc: "the drivers use the protocols, not the reverse"}
        runner:
          files: ["**/internal/runner/**", "!$test"]
          deny:
            - {pkg: github.com/mmspec/mmspec/internal/cli, desc: "the commands use the drivers, not the reverse"}
        black-box:
          files: ["**/internal/steps/**", "**/internal/lab/*.go", "**/internal/lab/*lab/**", "!$test"]
          deny:
            - {pkg: github.com/mmspec/mmspec/internal/lab/builtin, desc: "steps and peers cannot tell the built-in SUT from a vendor's"}
            - {pkg: github.com/mmspec/mmspec/internal/lab/variant, desc: "steps and peers cannot tell the built-in SUT from a vendor's"}
        # Shared code gets each protocol from the list in internal/protocols. The codecs here are those of addresses and content.
        shared:
          files: ["**/internal/trace/*.go", "**/internal/trace/locate/**", "**/internal/judge/*.go", "**/internal/judge/rules/**", "**/internal/lab/*.go", "**/internal/lab/builtin/**", "**/internal/steps/*.go", "**/internal/capture/decode/**", "**/internal/capture/dissect/**", "**/internal/capture/offline/**", "**/internal/capture/wiretap/**", "**/internal/protocols/plug/**", "**/internal/runner/**", "**/internal/cli/doctor/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/mmspec/mmspec/features
            - github.com/mmspec/mmspec/fixtures
            - github.com/mmspec/mmspec/reports
            - github.com/mmspec/mmspec/simulators/ua
            - github.com/mmspec/mmspec/internal/support
            - github.com/mmspec/mmspec/internal/spec
            - github.com/mmspec/mmspec/internal/trace$
            - github.com/mmspec/mmspec/internal/trace/locate
            - github.com/mmspec/mmspec/internal/transport/link
            - github.com/mmspec/mmspec/internal/transport/network
            - github.com/mmspec/mmspec/internal/transport/bubble
            - github.com/mmspec/mmspec/internal/judge$
            - github.com/mmspec/mmspec/internal/judge/rules
            - github.com/mmspec/mmspec/internal/lab$
            - github.com/mmspec/mmspec/internal/lab/builtin
            - github.com/mmspec/mmspec/internal/lab/variant
            - github.com/mmspec/mmspec/internal/steps$
            - github.com/mmspec/mmspec/internal/capture
            - github.com/mmspec/mmspec/internal/protocols$
            - github.com/mmspec/mmspec/internal/protocols/plug
            - github.com/mmspec/mmspec/internal/runner
            - github.com/mmspec/mmspec/internal/wire/fault
            - github.com/mmspec/mmspec/internal/wire/sip
            - github.com/mmspec/mmspec/internal/wire/mms$
            - github.com/mmspec/mmspec/internal/wire/wsp
            - github.com/mmspec/mmspec/internal/wire/mime
            - github.com/mmspec/mmspec/internal/wire/mm4
            - github.com/mmspec/mmspec/internal/wire/mm3
            - github.com/mmspec/mmspec/internal/wire/msrp
            - github.com/mmspec/mmspec/internal/wire/sctp
          deny:
            - {pkg: github.com/mmspec/mmspec, desc: "shared code names no protocol"}
        independent-peers:
          files: ["**/interop/internal/**"]
          list-mode: lax
          deny:
            - {pkg: github.com/mmspec/mmspec, desc: "a peer that shares our code proves nothing"}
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
