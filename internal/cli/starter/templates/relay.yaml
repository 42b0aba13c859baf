# A profile of mmspec. Change the values, and take the # off what else applies. docs/profile.md has every key.
version: 1
name: My relay # as reports are to call it
role: relay
domain: mms.example # the home network's domain
# secured-link says that IPsec or the like protects SIP. Without it or tls:// addresses, cleartext is a failure.
capabilities: [] # any of secured-link, forwarding, address-hiding, deferred-delivery, mm4; docs/profile.md has more

sut:
  sip: udp://127.0.0.1:5060 # where the relay listens: udp://, tcp:// or tls://
#  smtp: tcp://127.0.0.1:25 # MM4
#  mm7: http://127.0.0.1:8007/mm7
#  start: ./start-product.sh # runs first, in this folder; what it leaves running is ended with the run

peers: # where mmspec listens; configure the relay with these
  hsp:
    sip: udp://127.0.0.1:5070
#  foreign: # another operator, on MM4
#    smtp: tcp://127.0.0.1:2526
#    domain: foreign.example
#    msisdn: "+1666{n:7}" # numbers that the relay routes there
#  vasp:
#    mm7: http://127.0.0.1:8008/mm7

#mm7: # the VASP that mmspec plays; docs/mm7.md has the rest
#  vasp-id: acme
#  short-code: "8888"
#  username: acme
#  password: secret

users: # subscribers that the relay knows; scenarios run in parallel, each with its own
  pattern: "user{n}" # user1, user2 and so on
  msisdn: "+1555{n:7}" # +15550000001 and so on
  invalid: nobody # no subscriber

# A few scenarios need a user to be barred. docs/hooks.md has the protocol.
#hooks:
#  http: http://127.0.0.1:9000/ # or command: ./adapter, or prompt: true for a person

# For a slow product or network: stretches the 4 s that mmspec waits for an answer.
#timeouts:
#  scale: 2
