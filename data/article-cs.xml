<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE article PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN"
  "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd">
<article lang="cs">
  <title>Jak pečovat o starý ovocný sad</title>
  <abstract>
    <para>Tento návod popisuje, jak zanedbaný sad prohlédnout, jak stromy během
      několika let zmladit a jak si o práci vést záznamy, kterým budou rozumět
      i ti, kdo přijdou po nás.</para>
  </abstract>
  <sect1 id="prohlidka">
    <title>První prohlídka</title>
    <para>Než vezmete do ruky pilu, projděte sad alespoň dvakrát: jednou v zimě,
      kdy je dobře vidět stavba koruny, a podruhé na podzim, kdy poznáte, které
      stromy ještě plodí. Starý strom vypadá často hůř, než na tom opravdu je.
      Dutý kmen není důvodem ke kácení, pokud nehrozí, že se zřítí na cestu nebo
      na střechu.</para>
    <itemizedlist>
      <listitem>
        <para>Každý strom označte číslem a zakreslete jej do jednoduchého
          plánku.</para>
      </listitem>
      <listitem>
        <para>Změřte obvod kmene ve výšce prsou a odhadněte, jak velká část
          koruny je suchá.</para>
      </listitem>
      <listitem>
        <para>Odrůdu, kterou neznáte, nechte určit podle několika zralých a
          nepoškozených plodů.</para>
      </listitem>
    </itemizedlist>
  </sect1>
  <sect1 id="rez">
    <title>Zmlazovací řez</title>
    <para>Největší chybou je spěch. Jestliže stromu vezmete příliš mnoho větví
      najednou, odpoví houštím tenkých výhonů, kterým se říká
      <firstterm>vlky</firstterm>, a na několik let přestane plodit. Práci si
      proto rozdělte do tří let a v žádném z nich neodstraňujte více než čtvrtinu
      živé koruny.</para>
    <procedure>
      <step>
        <para>V prvním roce vyřežte jen větve suché, zlomené a nemocné.</para>
      </step>
      <step>
        <para>Ve druhém roce prosvětlete střed koruny, aby se slunce dostalo i
          ke spodním větvím.</para>
      </step>
      <step>
        <para>Ve třetím roce korunu snižte a z nových výhonů vyberte ty, které
          jednou nahradí staré dřevo.</para>
      </step>
    </procedure>
    <warning>
      <para>Třešně a švestky se neřežou v zimě, ale až po sklizni. Rány se jim
        tehdy hojí mnohem rychleji.</para>
    </warning>
  </sect1>
  <sect1 id="zaznamy">
    <title>Záznamy</title>
    <para>Ke každému stromu si zapisujte, co jste s ním udělali a kolik dal
      ovoce. Stačí k tomu obyčejný textový soubor, například
      <filename>sad.xml</filename>, jehož začátek ukazuje <xref
      linkend="ukazka"/>.</para>
    <example id="ukazka">
      <title>Záznam o jednom stromu</title>
      <programlisting>&lt;strom číslo="17" druh="jabloň"&gt;
  &lt;rok kdy="2031" řez="zdravotní" úroda="45"/&gt;
&lt;/strom&gt;</programlisting>
    </example>
    <para>Po několika letech z takových poznámek poznáte, které stromy rodí jen
      obrok a kterým řez <emphasis>skutečně</emphasis> pomohl. Nezapomeňte také
      včas sázet nové. Mladá jabloň začne pořádně plodit až za deset let, a sad,
      ve kterém jsou všechny stromy stejně staré, také naráz zanikne.</para>
  </sect1>
</article>
