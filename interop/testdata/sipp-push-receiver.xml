<?xml version="1.0" encoding="UTF-8" ?>
<!-- Registers for push, and stays. The test gives the keys tags and require, and a scenario for the MESSAGEs. -->
<scenario name="push receiver">
  <send retrans="500"><![CDATA[
REGISTER sip:mms.example SIP/2.0
Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
Max-Forwards: 70
From: <sip:[service]@mms.example>;tag=[pid]
To: <sip:[service]@mms.example>
Call-ID: [call_id]
CSeq: 1 REGISTER
Contact: <sip:[service]@[local_ip]:[local_port]>[tags]
[require]
Expires: 600
Content-Length: 0

]]></send>
  <recv response="401" auth="true"/>
  <send retrans="500"><![CDATA[
REGISTER sip:mms.example SIP/2.0
Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
Max-Forwards: 70
From: <sip:[service]@mms.example>;tag=[pid]
To: <sip:[service]@mms.example>
Call-ID: [call_id]
CSeq: 2 REGISTER
Contact: <sip:[service]@[local_ip]:[local_port]>[tags]
[require]
Expires: 600
[authentication password=secret]
Content-Length: 0

]]></send>
  <recv response="200"/>
  <pause milliseconds="30000"/>
</scenario>
