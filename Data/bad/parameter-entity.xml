<!DOCTYPE xml [<!ENTITY % all SYSTEM "../untidy/plain.xml"> %all;]>
<xml/>
