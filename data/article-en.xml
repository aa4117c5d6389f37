<?xml version="1.0" encoding="UTF-8"?>
<article xmlns="http://docbook.org/ns/docbook" version="5.0" xml:lang="en">
  <info>
    <title>Keeping a Small Weather Station</title>
    <abstract>
      <para>This guide shows how to set up a weather station in a garden, how to
        read it every day, and how to keep the records so that they are still of
        use many years from now.</para>
    </abstract>
  </info>
  <section xml:id="site">
    <title>Choosing a site</title>
    <para>No garden is perfect, and it is better to start with a fair site than
      to wait for a good one. What matters most is that you write down where the
      instruments stand, and that you do not move them without making a note of
      it. A change of a few metres can look very much like a change in the
      climate.</para>
    <itemizedlist>
      <listitem>
        <para>Put the thermometer in the shade, over grass, at about the height
          of your chest.</para>
      </listitem>
      <listitem>
        <para>Keep the rain gauge at least twice as far from a tree or a wall as
          that tree or wall is high.</para>
      </listitem>
      <listitem>
        <para>Mount the wind vane as high as you safely can, and line it up with
          true north rather than with the compass.</para>
      </listitem>
    </itemizedlist>
    <warning>
      <para>Never work on a mast when a storm is near, and never put one up
        where it could fall across a power line.</para>
    </warning>
  </section>
  <section xml:id="reading">
    <title>Taking the readings</title>
    <para>Read the instruments at the same time every morning. The rain that you
      find in the gauge belongs to the day before, and so does the highest
      temperature; the lowest belongs to the day on which you read it. If you
      miss a day, leave the entry empty. A gap is honest, but a guess will
      mislead everyone who comes after you.</para>
    <procedure>
      <step>
        <para>Open the screen and read the thermometer at once, before the
          warmth of your body can reach it.</para>
      </step>
      <step>
        <para>Pour the water from the gauge into the measuring glass, hold the
          glass level with your eye, and read the bottom of the curve.</para>
      </step>
      <step>
        <para>Reset the markers, close the screen, and write the numbers down
          before you go back into the house.</para>
      </step>
    </procedure>
    <note>
      <para>Snow is measured as water. Bring the gauge inside, let it melt
        slowly, and cover it so that nothing is lost to the air.</para>
    </note>
  </section>
  <section xml:id="records">
    <title>Keeping the records</title>
    <para>Each month goes into a file of its own, such as
      <filename>2031-04.xml</filename>. Every <tag>day</tag> element holds the
      date, the two temperatures and the rain, as <xref linkend="month"/>
      shows. The units are given once, at the top of the file.</para>
    <example xml:id="month">
      <title>The start of a month</title>
      <programlisting><![CDATA[<month units="metric">
  <day date="2031-04-01" low="2.5" high="11.0" rain="0.4"/>
  <day date="2031-04-02" low="-0.5" high="9.5" rain="0.0"/>
</month>]]></programlisting>
    </example>
    <para>Plain text will outlive any program that you use today. Keep one copy
      at home and one somewhere else, and once a year make sure that you can
      <emphasis>really</emphasis> read them both.</para>
    <table>
      <title>What to check, and how often</title>
      <tgroup cols="2">
        <thead>
          <row>
            <entry>Task</entry>
            <entry>When</entry>
          </row>
        </thead>
        <tbody>
          <row>
            <entry>Clear leaves &amp; insects from the funnel</entry>
            <entry>Every week</entry>
          </row>
          <row>
            <entry>Cut the grass around the screen</entry>
            <entry>Every month in summer</entry>
          </row>
          <row>
            <entry>Test the thermometer in melting ice</entry>
            <entry>Every winter</entry>
          </row>
        </tbody>
      </tgroup>
    </table>
  </section>
  <!-- A section on air pressure would fit here. -->
  <section xml:id="trouble">
    <title>When the numbers look wrong</title>
    <para>Compare your figures with those of the nearest official station. A
      steady difference is usually real, since valleys are colder at night and
      towns are warmer. A difference that appears from one day to the next is
      usually a fault. Look for a bubble in the thermometer, a crack in the
      gauge, or a hedge that has grown while nobody was watching.</para>
  </section>
</article>
