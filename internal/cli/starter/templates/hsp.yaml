# A profile of mmspec. Change the values, and take the # off what else applies. docs/profile.md has every key.
version: 1
name: My HSP # as reports are to call it
role: hsp
domain: mms.example # the home network's domain
# secured-link says that IPsec or the like protects SIP. Without it or tls:// addresses, cleartext is a failure.
capabilities: [] # any of secured-link, digest-aka, sip-push

sut:
  sip: udp://127.0.0.1:5060 # where the HSP listens: udp://, tcp:// or tls://
#  start: ./start-product.sh # runs first, in this folder; what it leaves running is ended with the run

peers: # where mmspec listens
  relay:
    sip: udp://127.0.0.1:5070 # have the HSP send third-party REGISTERs here
#    advertise: 192.0.2.10 # what the HSP is told instead, behind NAT or in a container

users: # subscribers that the HSP knows; scenarios run in parallel, each with its own
  pattern: "user{n}" # user1, user2 and so on
  password: secret # or {env: VARIABLE}
#  count: 20 # if there are only so many

parameters:
  min-expires: 60s # the shortest registration that the HSP grants
#  nonce-lifetime: 5m

# For a slow product or network: stretches the 4 s that mmspec waits for an answer.
#timeouts:
#  scale: 2
