<xml>
 <xmlfile>absent.xml</xmlfile>
</xml>
