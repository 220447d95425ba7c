<!DOCTYPE xml [<!ENTITY all SYSTEM "../untidy/plain.xml">]>
<xml>&all;</xml>
