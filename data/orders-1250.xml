<?xml version="1.0" encoding="windows-1250"?>
<objednávky školka="Ukázková ovocná školka">
  <objednávka číslo="OBJ-00310" datum="2031-03-01">
    <město>Kroměříž</město>
    <položka kusů="11" cena="65.00">Kůl akátový</položka>
  </objednávka>
  <objednávka číslo="OBJ-00311" datum="2031-03-02">
    <město>Žďár nad Sázavou</město>
    <položka kusů="2" cena="560.00">Nůžky zahradnické</položka>
  </objednávka>
  <objednávka číslo="OBJ-00312" datum="2031-03-03">
    <město>Kroměříž</město>
    <položka kusů="1" cena="420.00">Jabloň, vysokokmen</položka>
    <položka kusů="2" cena="560.00">Nůžky zahradnické</položka>
    <položka kusů="7" cena="450.00">Třešeň chrupka</položka>
  </objednávka>
  <objednávka číslo="OBJ-00313" datum="2031-03-04">
    <město>Šumperk</město>
    <položka kusů="2" cena="450.00">Třešeň chrupka</položka>
  </objednávka>
  <objednávka číslo="OBJ-00314" datum="2031-03-05">
    <město>Šumperk</město>
    <položka kusů="2" cena="610.00">Pilka prořezávací</položka>
  </objednávka>
  <objednávka číslo="OBJ-00315" datum="2031-03-06">
    <město>Český Těšín</město>
    <položka kusů="1" cena="610.00">Pilka prořezávací</položka>
    <položka kusů="4" cena="420.00">Jabloň, vysokokmen</položka>
    <položka kusů="1" cena="65.00">Kůl akátový</položka>
  </objednávka>
  <objednávka číslo="OBJ-00316" datum="2031-03-07">
    <město>Příbram</město>
    <položka kusů="9" cena="65.00">Kůl akátový</položka>
    <položka kusů="2" cena="310.00">Švestka domácí</položka>
  </objednávka>
  <objednávka číslo="OBJ-00317" datum="2031-03-08">
    <město>Děčín</město>
    <položka kusů="6" cena="310.00">Švestka domácí</položka>
    <položka kusů="2" cena="390.00">Hrušeň, polokmen</položka>
    <položka kusů="9" cena="450.00">Třešeň chrupka</položka>
  </objednávka>
  <objednávka číslo="OBJ-00318" datum="2031-03-09">
    <město>Třebíč</město>
    <položka kusů="11" cena="420.00">Jabloň, vysokokmen</položka>
    <položka kusů="9" cena="450.00">Třešeň chrupka</položka>
    <položka kusů="7" cena="149.00">Štěpařský vosk</položka>
  </objednávka>
  <objednávka číslo="OBJ-00319" datum="2031-03-10">
    <město>Kroměříž</město>
    <položka kusů="6" cena="610.00">Pilka prořezávací</položka>
    <položka kusů="5" cena="149.00">Štěpařský vosk</položka>
  </objednávka>
  <objednávka číslo="OBJ-00320" datum="2031-03-11">
    <město>Český Těšín</město>
    <položka kusů="2" cena="450.00">Třešeň chrupka</položka>
  </objednávka>
  <objednávka číslo="OBJ-00321" datum="2031-03-12">
    <město>Děčín</město>
    <položka kusů="5" cena="149.00">Štěpařský vosk</položka>
    <položka kusů="10" cena="120.00">Angrešt žlutý</položka>
    <položka kusů="2" cena="610.00">Pilka prořezávací</položka>
  </objednávka>
  <objednávka číslo="OBJ-00322" datum="2031-03-13">
    <město>Třebíč</město>
    <položka kusů="3" cena="65.00">Kůl akátový</položka>
    <položka kusů="8" cena="310.00">Švestka domácí</položka>
    <položka kusů="7" cena="120.00">Angrešt žlutý</položka>
  </objednávka>
  <objednávka číslo="OBJ-00323" datum="2031-03-14">
    <město>Žďár nad Sázavou</město>
    <položka kusů="6" cena="390.00">Hrušeň, polokmen</položka>
    <položka kusů="12" cena="560.00">Nůžky zahradnické</položka>
    <položka kusů="6" cena="120.00">Angrešt žlutý</položka>
  </objednávka>
  <objednávka číslo="OBJ-00324" datum="2031-03-15">
    <město>Ústí nad Orlicí</město>
    <položka kusů="5" cena="149.00">Štěpařský vosk</položka>
    <položka kusů="8" cena="390.00">Hrušeň, polokmen</položka>
    <položka kusů="12" cena="560.00">Nůžky zahradnické</položka>
  </objednávka>
  <objednávka číslo="OBJ-00325" datum="2031-03-16">
    <město>Třebíč</město>
    <položka kusů="11" cena="95.00">Rybíz červený</položka>
  </objednávka>
  <objednávka číslo="OBJ-00326" datum="2031-03-17">
    <město>Ústí nad Orlicí</město>
    <položka kusů="1" cena="65.00">Kůl akátový</položka>
    <položka kusů="8" cena="120.00">Angrešt žlutý</položka>
  </objednávka>
  <objednávka číslo="OBJ-00327" datum="2031-03-18">
    <město>Kroměříž</město>
    <položka kusů="2" cena="610.00">Pilka prořezávací</položka>
  </objednávka>
  <objednávka číslo="OBJ-00328" datum="2031-03-19">
    <město>Ústí nad Orlicí</město>
    <položka kusů="5" cena="450.00">Třešeň chrupka</položka>
  </objednávka>
  <objednávka číslo="OBJ-00329" datum="2031-03-20">
    <město>Příbram</město>
    <položka kusů="8" cena="450.00">Třešeň chrupka</položka>
    <položka kusů="2" cena="65.00">Kůl akátový</položka>
    <položka kusů="3" cena="560.00">Nůžky zahradnické</položka>
  </objednávka>
  <objednávka číslo="OBJ-00330" datum="2031-03-21">
    <město>Ústí nad Orlicí</město>
    <položka kusů="3" cena="560.00">Nůžky zahradnické</položka>
    <položka kusů="7" cena="95.00">Rybíz červený</položka>
  </objednávka>
  <objednávka číslo="OBJ-00331" datum="2031-03-22">
    <město>Děčín</město>
    <položka kusů="4" cena="65.00">Kůl akátový</položka>
    <položka kusů="3" cena="120.00">Angrešt žlutý</položka>
    <položka kusů="2" cena="610.00">Pilka prořezávací</položka>
  </objednávka>
  <objednávka číslo="OBJ-00332" datum="2031-03-23">
    <město>Příbram</město>
    <položka kusů="11" cena="450.00">Třešeň chrupka</položka>
  </objednávka>
  <objednávka číslo="OBJ-00333" datum="2031-03-24">
    <město>Český Těšín</město>
    <položka kusů="10" cena="149.00">Štěpařský vosk</položka>
  </objednávka>
</objednávky>
