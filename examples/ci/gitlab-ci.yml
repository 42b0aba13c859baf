# Add this to .gitlab-ci.yml in your product's repository. It expects mmspec in mmspec/, as a submodule, and a
# profile and a baseline in conformance/. The profile starts the product with sut.start.
conformance:
  image: golang:1.26
  variables:
    GIT_SUBMODULE_STRATEGY: normal
  script:
    - go build -C mmspec -o ../bin/mmspec ./cmd/mmspec
    - bin/mmspec run --profile conformance/profile.yaml --baseline conformance/baseline.yaml
  artifacts:
    when: always
    paths: [mmspec-out]
    exclude: [mmspec-out/trace.pcapng] # it holds passwords as they were sent
    reports:
      junit: mmspec-out/junit.xml
