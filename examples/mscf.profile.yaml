# The simulated MSCF, on SCTP in UDP, which needs no privileges. Without mm10.carrier it is on SCTP proper.
version: 1
name: the simulated MSCF
role: mscf
domain: mms.example
sut:
  diameter: sctp://127.0.0.1:3868
  origin-host: mscf.mms.example
mm10:
  carrier: udp
  udp-port: 25399
parameters:
  service-keys: {accept: accept, modify: modify, reject: reject}
