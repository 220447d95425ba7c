<xml>
 <xmlfile>..</xmlfile>
</xml>
