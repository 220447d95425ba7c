<xml>
 <Matrix rows="1" cols="1">1</Matrix>
</xml>
