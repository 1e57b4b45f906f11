<xport><meta><start>1772409600</start><step>300</step><legend><entry>in</entry></legend></meta><data><row><v>1e6</v></row><row><t>1772409900</t><v>NaN</v></row></data></xport>
