<?xml version="1.0"?>
<PLAY>
<TITLE>The Welcome Light</TITLE>
<PERSONAE>
<PERSONA>The KEEPER of a lighthouse.</PERSONA>
<PERSONA>His DAUGHTER.</PERSONA>
<PERSONA>A STRANGER.</PERSONA>
</PERSONAE>
<ACT><TITLE>ACT I</TITLE>

<SCENE><TITLE>SCENE I.  A lighthouse kitchen. Night.</TITLE>

<STAGEDIR>Enter the KEEPER with a lamp, and his DAUGHTER</STAGEDIR>

<SPEECH>
<SPEAKER>KEEPER</SPEAKER>
<LINE>The wind has gone about into the north,</LINE>
<LINE>And there is not a boat upon the bay.</LINE>
<LINE>Go up to bed. I'll sit and mind the light.</LINE>
</SPEECH>

<SPEECH>
<SPEAKER>DAUGHTER</SPEAKER>
<LINE>You said as much last night, and when I came</LINE>
<LINE>At five o'clock to bring you up your tea,</LINE>
<LINE>I found the light was minding you instead.</LINE>
</SPEECH>

<SPEECH>
<SPEAKER>KEEPER</SPEAKER>
<LINE>I closed my eyes the better so to hear.</LINE>
</SPEECH>

<SPEECH>
<SPEAKER>DAUGHTER</SPEAKER>
<LINE>And snored, I think, to warn the ships away.</LINE>
</SPEECH>

<STAGEDIR>Knocking within</STAGEDIR>

<SPEECH>
<SPEAKER>KEEPER</SPEAKER>
<LINE>Who knocks? There is no road but by the sea.</LINE>
</SPEECH>

<STAGEDIR>Enter a STRANGER, very wet</STAGEDIR>

<SPEECH>
<SPEAKER>STRANGER</SPEAKER>
<LINE>Then by the sea I came. Good people, fire!</LINE>
<LINE>My boat is on your rocks, and all I own</LINE>
<LINE>Is travelling to Norway by itself.</LINE>
</SPEECH>

<SPEECH>
<SPEAKER>DAUGHTER</SPEAKER>
<LINE>Sit here, and take this blanket. Are you hurt?</LINE>
</SPEECH>

<SPEECH>
<SPEAKER>STRANGER</SPEAKER>
<LINE>In nothing but my pride, and my left boot.</LINE>
</SPEECH>

<SPEECH>
<SPEAKER>KEEPER</SPEAKER>
<LINE>Did you not see the light?</LINE>
</SPEECH>

<SPEECH>
<SPEAKER>STRANGER</SPEAKER>
<LINE>I saw it well.</LINE>
<LINE>It was so fine and steady that I steered</LINE>
<LINE>Directly for it, as one would for home.</LINE>
</SPEECH>

<SPEECH>
<SPEAKER>KEEPER</SPEAKER>
<LINE>For thirty years I've trimmed that wick each night</LINE>
<LINE>To say to all the world, Keep far from me;</LINE>
<LINE>And this is he that takes it for a welcome.</LINE>
</SPEECH>

<STAGEDIR>Exeunt</STAGEDIR>
</SCENE>

<SCENE><TITLE>SCENE II.  The gallery. Morning.</TITLE>

<STAGEDIR>Enter the STRANGER and the DAUGHTER</STAGEDIR>

<SPEECH>
<SPEAKER>STRANGER</SPEAKER>
<LINE>How small the rocks appear from such a height!</LINE>
<LINE>Last night they were the whole of the known world.</LINE>
</SPEECH>

<SPEECH>
<SPEAKER>DAUGHTER</SPEAKER>
<LINE>The tide is in. They keep their teeth below.</LINE>
<LINE>What was your trade, before you took to sinking?</LINE>
</SPEECH>

<SPEECH>
<SPEAKER>STRANGER</SPEAKER>
<LINE>I blush to tell you. I make charts for sailors.</LINE>
<LINE>I came to draw this coast, and mark the place</LINE>
<LINE>Where any prudent man would be afraid.</LINE>
</SPEECH>

<SPEECH>
<SPEAKER>DAUGHTER</SPEAKER>
<LINE>Why, then your work is done, and thoroughly:</LINE>
<LINE>No man has measured it so close as you.</LINE>
</SPEECH>

<STAGEDIR>Enter the KEEPER, carrying a boot</STAGEDIR>

<SPEECH>
<SPEAKER>KEEPER</SPEAKER>
<LINE>The sea returns you this, with her regards.</LINE>
<LINE>The mail boat calls on Friday, if it's calm.</LINE>
</SPEECH>

<SPEECH>
<SPEAKER>STRANGER</SPEAKER>
<LINE>And if it is not calm?</LINE>
</SPEECH>

<SPEECH>
<SPEAKER>KEEPER</SPEAKER>
<LINE>The Friday after.</LINE>
</SPEECH>

<SPEECH>
<SPEAKER>STRANGER</SPEAKER>
<LINE>I never thought that I should pray for storms.</LINE>
</SPEECH>

<SPEECH>
<SPEAKER>KEEPER</SPEAKER>
<LINE>What's that he says?</LINE>
</SPEECH>

<SPEECH>
<SPEAKER>DAUGHTER</SPEAKER>
<LINE>He says he'll mend the stairs.</LINE>
</SPEECH>

<SPEECH>
<SPEAKER>KEEPER</SPEAKER>
<LINE>Then he may stay. But mark me, both of you:</LINE>
<LINE>A light is meant for keeping people off,</LINE>
<LINE>And if it fails again, I'll put it out.</LINE>
</SPEECH>

<STAGEDIR>Exeunt</STAGEDIR>
</SCENE>
</ACT>
</PLAY>
