<si><r><t>ori</t></r><t>gin</t><rPh><t>x</t></rPh></si><numFmt numFmtId="164" formatCode="[$-409]mmm\-yy"/><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs>
<col min="2" max="3" hidden="1"/><row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1"><v>12</v></c><c t="inlineStr"><is><t>24</t></is></c></row>
<row r="2" hidden="1"><c r="A2" s="1"><v>44197</v></c><c><f>1</f><v>5</v></c><c t="e"><v>#N/A</v></c></row><row><c r="B3" t="b"><v>1</v></c><c><f>2</f></c></row><mergeCell ref="A2:A3"/>
