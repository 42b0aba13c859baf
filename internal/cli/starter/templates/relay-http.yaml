# A profile of mmspec. Change the values, and take the # off what else applies. docs/profile.md has every key.
version: 1
name: My MMSC # as reports are to call it
role: relay
domain: mms.example # the home network's domain
capabilities: [] # any of forwarding, address-hiding, deferred-delivery, mm4; docs/profile.md has more

sut:
  http: http://127.0.0.1:8002/mms # the MMSC URL
#  smtp: tcp://127.0.0.1:25 # MM4
#  mm7: http://127.0.0.1:8007/mm7
#  start: ./start-product.sh # runs first, in this folder; what it leaves running is ended with the run

peers: # where mmspec listens; configure the relay with these
  smsc:
    smpp: tcp://127.0.0.1:2775 # it takes the WAP pushes; or sendsms, with a Kannel-style URL
#  foreign: # another operator, on MM4
#    smtp: tcp://127.0.0.1:2526
#    domain: foreign.example
#    msisdn: "+1666{n:7}" # numbers that the relay routes there
#  vasp:
#    mm7: http://127.0.0.1:8008/mm7

mm1:
  sender-header: X-WAP-Network-Client-MSISDN # how a gateway tells the relay who the sender is

#mm7: # the VASP that mmspec plays; docs/mm7.md has the rest
#  vasp-id: acme
#  short-code: "8888"
#  username: acme
#  password: secret

users: # subscribers that the relay knows; scenarios run in parallel, each with its own
  pattern: "user{n}"
  msisdn: "+1555{n:7}" # +15550000001 and so on
  invalid: "+19995550100" # no subscriber

# For a slow product or network: stretches the 4 s that mmspec waits for an answer.
#timeouts:
#  scale: 2
