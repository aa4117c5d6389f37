<?xml version="1.0" encoding="UTF-8"?>
<readings units="metric">
  <reading id="r4000" time="2031-04-01T00:30:00Z" station="garden" height="2">
    <temperature>5.6</temperature>
    <pressure>1012.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4001" time="2031-04-01T01:00:00Z" station="orchard" height="1">
    <temperature>5.5</temperature>
    <pressure>1012.8</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4002" time="2031-04-01T01:30:00Z" station="orchard" height="1">
    <temperature>5.3</temperature>
    <pressure>1012.6</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4003" time="2031-04-01T02:00:00Z" station="orchard" height="1">
    <temperature>5.8</temperature>
    <pressure>1012.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4004" time="2031-04-01T02:30:00Z" station="orchard" height="1">
    <temperature>5.8</temperature>
    <pressure>1013.1</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4005" time="2031-04-01T03:00:00Z" station="roof" height="9">
    <temperature>5.7</temperature>
    <pressure>1013.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4006" time="2031-04-01T03:30:00Z" station="garden" height="2">
    <temperature>5.6</temperature>
    <pressure>1013.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4007" time="2031-04-01T04:00:00Z" station="roof" height="9">
    <temperature>5.1</temperature>
    <pressure>1012.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4008" time="2031-04-01T04:30:00Z" station="garden" height="2">
    <temperature>4.7</temperature>
    <pressure>1013.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4009" time="2031-04-01T05:00:00Z" station="orchard" height="1">
    <temperature>4.1</temperature>
    <pressure>1012.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4010" time="2031-04-01T05:30:00Z" station="garden" height="2">
    <temperature>4.6</temperature>
    <pressure>1012.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4011" time="2031-04-01T06:00:00Z" station="roof" height="9">
    <temperature>5.0</temperature>
    <pressure>1013.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4012" time="2031-04-01T06:30:00Z" station="orchard" height="1">
    <temperature>5.2</temperature>
    <pressure>1012.9</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4013" time="2031-04-01T07:00:00Z" station="roof" height="9">
    <temperature>5.2</temperature>
    <pressure>1012.6</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4014" time="2031-04-01T07:30:00Z" station="garden" height="2">
    <temperature>5.1</temperature>
    <pressure>1012.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4015" time="2031-04-01T08:00:00Z" station="orchard" height="1">
    <temperature>4.7</temperature>
    <pressure>1012.4</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4016" time="2031-04-01T08:30:00Z" station="garden" height="2">
    <temperature>4.6</temperature>
    <pressure>1012.6</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4017" time="2031-04-01T09:00:00Z" station="roof" height="9">
    <temperature>4.1</temperature>
    <pressure>1012.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4018" time="2031-04-01T09:30:00Z" station="orchard" height="1">
    <temperature>4.3</temperature>
    <pressure>1012.4</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4019" time="2031-04-01T10:00:00Z" station="garden" height="2">
    <temperature>4.9</temperature>
    <pressure>1012.7</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4020" time="2031-04-01T10:30:00Z" station="roof" height="9">
    <temperature>4.9</temperature>
    <pressure>1012.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4021" time="2031-04-01T11:00:00Z" station="orchard" height="1">
    <temperature>4.9</temperature>
    <pressure>1012.8</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4022" time="2031-04-01T11:30:00Z" station="garden" height="2">
    <temperature>5.1</temperature>
    <pressure>1012.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4023" time="2031-04-01T12:00:00Z" station="garden" height="2">
    <temperature>5.5</temperature>
    <pressure>1013.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4024" time="2031-04-01T12:30:00Z" station="orchard" height="1">
    <temperature>5.5</temperature>
    <pressure>1013.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4025" time="2031-04-01T13:00:00Z" station="roof" height="9">
    <temperature>6.1</temperature>
    <pressure>1013.3</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4026" time="2031-04-01T13:30:00Z" station="orchard" height="1">
    <temperature>5.8</temperature>
    <pressure>1013.5</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4027" time="2031-04-01T14:00:00Z" station="roof" height="9">
    <temperature>5.7</temperature>
    <pressure>1013.7</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4028" time="2031-04-01T14:30:00Z" station="garden" height="2">
    <temperature>5.2</temperature>
    <pressure>1013.4</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4029" time="2031-04-01T15:00:00Z" station="roof" height="9">
    <temperature>4.9</temperature>
    <pressure>1013.2</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4030" time="2031-04-01T15:30:00Z" station="garden" height="2">
    <temperature>5.5</temperature>
    <pressure>1013.3</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4031" time="2031-04-01T16:00:00Z" station="orchard" height="1">
    <temperature>5.9</temperature>
    <pressure>1013.2</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4032" time="2031-04-01T16:30:00Z" station="roof" height="9">
    <temperature>6.3</temperature>
    <pressure>1012.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4033" time="2031-04-01T17:00:00Z" station="roof" height="9">
    <temperature>6.3</temperature>
    <pressure>1012.7</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4034" time="2031-04-01T17:30:00Z" station="roof" height="9">
    <temperature>5.8</temperature>
    <pressure>1012.9</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4035" time="2031-04-01T18:00:00Z" station="orchard" height="1">
    <temperature>5.7</temperature>
    <pressure>1012.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4036" time="2031-04-01T18:30:00Z" station="garden" height="2">
    <temperature>5.3</temperature>
    <pressure>1012.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4037" time="2031-04-01T19:00:00Z" station="orchard" height="1">
    <temperature>5.4</temperature>
    <pressure>1012.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4038" time="2031-04-01T19:30:00Z" station="roof" height="9">
    <temperature>5.6</temperature>
    <pressure>1012.5</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4039" time="2031-04-01T20:00:00Z" station="garden" height="2">
    <temperature>5.1</temperature>
    <pressure>1012.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4040" time="2031-04-01T20:30:00Z" station="orchard" height="1">
    <temperature>4.6</temperature>
    <pressure>1012.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4041" time="2031-04-01T21:00:00Z" station="roof" height="9">
    <temperature>4.6</temperature>
    <pressure>1012.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4042" time="2031-04-01T21:30:00Z" station="garden" height="2">
    <temperature>5.0</temperature>
    <pressure>1012.4</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4043" time="2031-04-01T22:00:00Z" station="garden" height="2">
    <temperature>4.6</temperature>
    <pressure>1012.5</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4044" time="2031-04-01T22:30:00Z" station="roof" height="9">
    <temperature>4.4</temperature>
    <pressure>1012.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4045" time="2031-04-01T23:00:00Z" station="roof" height="9">
    <temperature>3.9</temperature>
    <pressure>1012.8</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4046" time="2031-04-01T23:30:00Z" station="orchard" height="1">
    <temperature>4.1</temperature>
    <pressure>1013.1</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4047" time="2031-04-02T00:00:00Z" station="garden" height="2">
    <temperature>4.5</temperature>
    <pressure>1013.2</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4048" time="2031-04-02T00:30:00Z" station="garden" height="2">
    <temperature>4.1</temperature>
    <pressure>1013.3</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4049" time="2031-04-02T01:00:00Z" station="garden" height="2">
    <temperature>4.4</temperature>
    <pressure>1013.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4050" time="2031-04-02T01:30:00Z" station="orchard" height="1">
    <temperature>4.0</temperature>
    <pressure>1013.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4051" time="2031-04-02T02:00:00Z" station="orchard" height="1">
    <temperature>4.1</temperature>
    <pressure>1013.3</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4052" time="2031-04-02T02:30:00Z" station="garden" height="2">
    <temperature>4.1</temperature>
    <pressure>1013.3</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4053" time="2031-04-02T03:00:00Z" station="roof" height="9">
    <temperature>3.6</temperature>
    <pressure>1013.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4054" time="2031-04-02T03:30:00Z" station="roof" height="9">
    <temperature>3.9</temperature>
    <pressure>1013.2</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4055" time="2031-04-02T04:00:00Z" station="roof" height="9">
    <temperature>3.3</temperature>
    <pressure>1012.9</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4056" time="2031-04-02T04:30:00Z" station="orchard" height="1">
    <temperature>3.5</temperature>
    <pressure>1013.0</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4057" time="2031-04-02T05:00:00Z" station="roof" height="9">
    <temperature>3.1</temperature>
    <pressure>1012.9</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4058" time="2031-04-02T05:30:00Z" station="orchard" height="1">
    <temperature>3.2</temperature>
    <pressure>1012.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4059" time="2031-04-02T06:00:00Z" station="orchard" height="1">
    <temperature>3.4</temperature>
    <pressure>1012.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4060" time="2031-04-02T06:30:00Z" station="roof" height="9">
    <temperature>3.8</temperature>
    <pressure>1012.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4061" time="2031-04-02T07:00:00Z" station="garden" height="2">
    <temperature>3.7</temperature>
    <pressure>1012.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4062" time="2031-04-02T07:30:00Z" station="orchard" height="1">
    <temperature>3.6</temperature>
    <pressure>1012.3</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4063" time="2031-04-02T08:00:00Z" station="garden" height="2">
    <temperature>3.9</temperature>
    <pressure>1012.6</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4064" time="2031-04-02T08:30:00Z" station="roof" height="9">
    <temperature>3.5</temperature>
    <pressure>1012.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4065" time="2031-04-02T09:00:00Z" station="roof" height="9">
    <temperature>3.8</temperature>
    <pressure>1012.1</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4066" time="2031-04-02T09:30:00Z" station="garden" height="2">
    <temperature>3.4</temperature>
    <pressure>1012.3</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4067" time="2031-04-02T10:00:00Z" station="roof" height="9">
    <temperature>3.6</temperature>
    <pressure>1012.4</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4068" time="2031-04-02T10:30:00Z" station="roof" height="9">
    <temperature>3.5</temperature>
    <pressure>1012.3</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4069" time="2031-04-02T11:00:00Z" station="roof" height="9">
    <temperature>3.8</temperature>
    <pressure>1012.0</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4070" time="2031-04-02T11:30:00Z" station="garden" height="2">
    <temperature>3.8</temperature>
    <pressure>1012.2</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4071" time="2031-04-02T12:00:00Z" station="roof" height="9">
    <temperature>3.6</temperature>
    <pressure>1012.3</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4072" time="2031-04-02T12:30:00Z" station="garden" height="2">
    <temperature>4.1</temperature>
    <pressure>1012.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4073" time="2031-04-02T13:00:00Z" station="garden" height="2">
    <temperature>3.6</temperature>
    <pressure>1011.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4074" time="2031-04-02T13:30:00Z" station="roof" height="9">
    <temperature>3.3</temperature>
    <pressure>1011.7</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4075" time="2031-04-02T14:00:00Z" station="orchard" height="1">
    <temperature>3.2</temperature>
    <pressure>1011.8</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4076" time="2031-04-02T14:30:00Z" station="garden" height="2">
    <temperature>3.2</temperature>
    <pressure>1011.7</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4077" time="2031-04-02T15:00:00Z" station="garden" height="2">
    <temperature>2.7</temperature>
    <pressure>1011.9</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4078" time="2031-04-02T15:30:00Z" station="garden" height="2">
    <temperature>3.2</temperature>
    <pressure>1011.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4079" time="2031-04-02T16:00:00Z" station="orchard" height="1">
    <temperature>3.5</temperature>
    <pressure>1011.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4080" time="2031-04-02T16:30:00Z" station="garden" height="2">
    <temperature>3.0</temperature>
    <pressure>1011.8</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4081" time="2031-04-02T17:00:00Z" station="roof" height="9">
    <temperature>2.4</temperature>
    <pressure>1011.9</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4082" time="2031-04-02T17:30:00Z" station="orchard" height="1">
    <temperature>2.6</temperature>
    <pressure>1011.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4083" time="2031-04-02T18:00:00Z" station="roof" height="9">
    <temperature>3.1</temperature>
    <pressure>1011.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4084" time="2031-04-02T18:30:00Z" station="orchard" height="1">
    <temperature>2.7</temperature>
    <pressure>1011.3</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4085" time="2031-04-02T19:00:00Z" station="roof" height="9">
    <temperature>2.7</temperature>
    <pressure>1011.1</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4086" time="2031-04-02T19:30:00Z" station="roof" height="9">
    <temperature>2.7</temperature>
    <pressure>1010.9</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4087" time="2031-04-02T20:00:00Z" station="garden" height="2">
    <temperature>3.1</temperature>
    <pressure>1010.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4088" time="2031-04-02T20:30:00Z" station="orchard" height="1">
    <temperature>2.5</temperature>
    <pressure>1010.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4089" time="2031-04-02T21:00:00Z" station="roof" height="9">
    <temperature>2.5</temperature>
    <pressure>1010.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4090" time="2031-04-02T21:30:00Z" station="roof" height="9">
    <temperature>2.7</temperature>
    <pressure>1010.9</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4091" time="2031-04-02T22:00:00Z" station="orchard" height="1">
    <temperature>2.8</temperature>
    <pressure>1010.9</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4092" time="2031-04-02T22:30:00Z" station="roof" height="9">
    <temperature>3.0</temperature>
    <pressure>1010.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4093" time="2031-04-02T23:00:00Z" station="orchard" height="1">
    <temperature>3.4</temperature>
    <pressure>1010.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4094" time="2031-04-02T23:30:00Z" station="garden" height="2">
    <temperature>3.3</temperature>
    <pressure>1010.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4095" time="2031-04-03T00:00:00Z" station="orchard" height="1">
    <temperature>2.7</temperature>
    <pressure>1011.0</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4096" time="2031-04-03T00:30:00Z" station="garden" height="2">
    <temperature>2.6</temperature>
    <pressure>1010.7</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4097" time="2031-04-03T01:00:00Z" station="roof" height="9">
    <temperature>3.1</temperature>
    <pressure>1010.9</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4098" time="2031-04-03T01:30:00Z" station="garden" height="2">
    <temperature>2.8</temperature>
    <pressure>1010.8</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4099" time="2031-04-03T02:00:00Z" station="roof" height="9">
    <temperature>2.4</temperature>
    <pressure>1010.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4100" time="2031-04-03T02:30:00Z" station="orchard" height="1">
    <temperature>2.1</temperature>
    <pressure>1010.6</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4101" time="2031-04-03T03:00:00Z" station="garden" height="2">
    <temperature>1.8</temperature>
    <pressure>1010.5</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4102" time="2031-04-03T03:30:00Z" station="roof" height="9">
    <temperature>1.4</temperature>
    <pressure>1010.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4103" time="2031-04-03T04:00:00Z" station="orchard" height="1">
    <temperature>1.4</temperature>
    <pressure>1010.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4104" time="2031-04-03T04:30:00Z" station="garden" height="2">
    <temperature>1.1</temperature>
    <pressure>1010.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4105" time="2031-04-03T05:00:00Z" station="garden" height="2">
    <temperature>0.8</temperature>
    <pressure>1010.5</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4106" time="2031-04-03T05:30:00Z" station="garden" height="2">
    <temperature>0.9</temperature>
    <pressure>1010.5</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4107" time="2031-04-03T06:00:00Z" station="garden" height="2">
    <temperature>0.7</temperature>
    <pressure>1010.3</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4108" time="2031-04-03T06:30:00Z" station="garden" height="2">
    <temperature>1.2</temperature>
    <pressure>1010.6</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4109" time="2031-04-03T07:00:00Z" station="orchard" height="1">
    <temperature>1.1</temperature>
    <pressure>1010.5</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4110" time="2031-04-03T07:30:00Z" station="orchard" height="1">
    <temperature>0.7</temperature>
    <pressure>1010.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4111" time="2031-04-03T08:00:00Z" station="orchard" height="1">
    <temperature>0.1</temperature>
    <pressure>1011.0</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4112" time="2031-04-03T08:30:00Z" station="orchard" height="1">
    <temperature>0.3</temperature>
    <pressure>1011.2</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4113" time="2031-04-03T09:00:00Z" station="orchard" height="1">
    <temperature>-0.2</temperature>
    <pressure>1011.3</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4114" time="2031-04-03T09:30:00Z" station="garden" height="2">
    <temperature>0.2</temperature>
    <pressure>1011.6</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4115" time="2031-04-03T10:00:00Z" station="orchard" height="1">
    <temperature>0.6</temperature>
    <pressure>1011.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4116" time="2031-04-03T10:30:00Z" station="garden" height="2">
    <temperature>0.1</temperature>
    <pressure>1011.5</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4117" time="2031-04-03T11:00:00Z" station="roof" height="9">
    <temperature>0.7</temperature>
    <pressure>1011.5</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4118" time="2031-04-03T11:30:00Z" station="orchard" height="1">
    <temperature>0.1</temperature>
    <pressure>1011.2</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4119" time="2031-04-03T12:00:00Z" station="roof" height="9">
    <temperature>0.3</temperature>
    <pressure>1011.2</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4120" time="2031-04-03T12:30:00Z" station="orchard" height="1">
    <temperature>0.3</temperature>
    <pressure>1010.9</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4121" time="2031-04-03T13:00:00Z" station="orchard" height="1">
    <temperature>0.8</temperature>
    <pressure>1010.6</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4122" time="2031-04-03T13:30:00Z" station="roof" height="9">
    <temperature>0.2</temperature>
    <pressure>1010.8</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4123" time="2031-04-03T14:00:00Z" station="roof" height="9">
    <temperature>0.6</temperature>
    <pressure>1011.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4124" time="2031-04-03T14:30:00Z" station="garden" height="2">
    <temperature>0.9</temperature>
    <pressure>1010.9</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4125" time="2031-04-03T15:00:00Z" station="garden" height="2">
    <temperature>0.9</temperature>
    <pressure>1010.9</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4126" time="2031-04-03T15:30:00Z" station="garden" height="2">
    <temperature>1.4</temperature>
    <pressure>1010.8</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4127" time="2031-04-03T16:00:00Z" station="garden" height="2">
    <temperature>1.5</temperature>
    <pressure>1010.6</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4128" time="2031-04-03T16:30:00Z" station="orchard" height="1">
    <temperature>1.1</temperature>
    <pressure>1010.5</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4129" time="2031-04-03T17:00:00Z" station="garden" height="2">
    <temperature>1.3</temperature>
    <pressure>1010.3</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4130" time="2031-04-03T17:30:00Z" station="orchard" height="1">
    <temperature>0.7</temperature>
    <pressure>1010.2</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4131" time="2031-04-03T18:00:00Z" station="roof" height="9">
    <temperature>1.0</temperature>
    <pressure>1010.4</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4132" time="2031-04-03T18:30:00Z" station="roof" height="9">
    <temperature>1.2</temperature>
    <pressure>1010.3</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4133" time="2031-04-03T19:00:00Z" station="orchard" height="1">
    <temperature>1.2</temperature>
    <pressure>1010.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4134" time="2031-04-03T19:30:00Z" station="roof" height="9">
    <temperature>0.9</temperature>
    <pressure>1009.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4135" time="2031-04-03T20:00:00Z" station="orchard" height="1">
    <temperature>0.7</temperature>
    <pressure>1009.4</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4136" time="2031-04-03T20:30:00Z" station="garden" height="2">
    <temperature>1.3</temperature>
    <pressure>1009.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4137" time="2031-04-03T21:00:00Z" station="garden" height="2">
    <temperature>0.8</temperature>
    <pressure>1009.1</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4138" time="2031-04-03T21:30:00Z" station="garden" height="2">
    <temperature>0.5</temperature>
    <pressure>1009.0</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4139" time="2031-04-03T22:00:00Z" station="roof" height="9">
    <temperature>0.9</temperature>
    <pressure>1009.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4140" time="2031-04-03T22:30:00Z" station="roof" height="9">
    <temperature>1.1</temperature>
    <pressure>1008.9</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4141" time="2031-04-03T23:00:00Z" station="garden" height="2">
    <temperature>1.0</temperature>
    <pressure>1008.7</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4142" time="2031-04-03T23:30:00Z" station="roof" height="9">
    <temperature>1.2</temperature>
    <pressure>1008.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4143" time="2031-04-04T00:00:00Z" station="roof" height="9">
    <temperature>1.1</temperature>
    <pressure>1008.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4144" time="2031-04-04T00:30:00Z" station="roof" height="9">
    <temperature>1.5</temperature>
    <pressure>1008.4</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4145" time="2031-04-04T01:00:00Z" station="garden" height="2">
    <temperature>1.9</temperature>
    <pressure>1008.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4146" time="2031-04-04T01:30:00Z" station="roof" height="9">
    <temperature>2.4</temperature>
    <pressure>1008.0</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4147" time="2031-04-04T02:00:00Z" station="orchard" height="1">
    <temperature>1.9</temperature>
    <pressure>1008.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4148" time="2031-04-04T02:30:00Z" station="roof" height="9">
    <temperature>1.7</temperature>
    <pressure>1008.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4149" time="2031-04-04T03:00:00Z" station="orchard" height="1">
    <temperature>1.4</temperature>
    <pressure>1007.7</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4150" time="2031-04-04T03:30:00Z" station="garden" height="2">
    <temperature>1.6</temperature>
    <pressure>1007.5</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4151" time="2031-04-04T04:00:00Z" station="garden" height="2">
    <temperature>1.5</temperature>
    <pressure>1007.4</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4152" time="2031-04-04T04:30:00Z" station="garden" height="2">
    <temperature>1.9</temperature>
    <pressure>1007.4</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4153" time="2031-04-04T05:00:00Z" station="orchard" height="1">
    <temperature>2.4</temperature>
    <pressure>1007.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4154" time="2031-04-04T05:30:00Z" station="orchard" height="1">
    <temperature>2.6</temperature>
    <pressure>1007.2</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4155" time="2031-04-04T06:00:00Z" station="garden" height="2">
    <temperature>2.6</temperature>
    <pressure>1007.5</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4156" time="2031-04-04T06:30:00Z" station="garden" height="2">
    <temperature>2.6</temperature>
    <pressure>1007.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4157" time="2031-04-04T07:00:00Z" station="roof" height="9">
    <temperature>2.5</temperature>
    <pressure>1007.5</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4158" time="2031-04-04T07:30:00Z" station="orchard" height="1">
    <temperature>2.2</temperature>
    <pressure>1007.7</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4159" time="2031-04-04T08:00:00Z" station="roof" height="9">
    <temperature>2.1</temperature>
    <pressure>1007.5</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4160" time="2031-04-04T08:30:00Z" station="garden" height="2">
    <temperature>2.2</temperature>
    <pressure>1007.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4161" time="2031-04-04T09:00:00Z" station="garden" height="2">
    <temperature>2.4</temperature>
    <pressure>1007.2</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4162" time="2031-04-04T09:30:00Z" station="orchard" height="1">
    <temperature>2.8</temperature>
    <pressure>1007.2</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4163" time="2031-04-04T10:00:00Z" station="roof" height="9">
    <temperature>2.8</temperature>
    <pressure>1007.1</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4164" time="2031-04-04T10:30:00Z" station="garden" height="2">
    <temperature>2.4</temperature>
    <pressure>1006.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4165" time="2031-04-04T11:00:00Z" station="garden" height="2">
    <temperature>2.0</temperature>
    <pressure>1007.0</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4166" time="2031-04-04T11:30:00Z" station="orchard" height="1">
    <temperature>1.7</temperature>
    <pressure>1006.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4167" time="2031-04-04T12:00:00Z" station="roof" height="9">
    <temperature>2.1</temperature>
    <pressure>1007.1</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4168" time="2031-04-04T12:30:00Z" station="garden" height="2">
    <temperature>2.0</temperature>
    <pressure>1007.2</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4169" time="2031-04-04T13:00:00Z" station="garden" height="2">
    <temperature>1.7</temperature>
    <pressure>1007.5</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4170" time="2031-04-04T13:30:00Z" station="garden" height="2">
    <temperature>1.5</temperature>
    <pressure>1007.4</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4171" time="2031-04-04T14:00:00Z" station="garden" height="2">
    <temperature>1.5</temperature>
    <pressure>1007.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4172" time="2031-04-04T14:30:00Z" station="roof" height="9">
    <temperature>1.2</temperature>
    <pressure>1007.5</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4173" time="2031-04-04T15:00:00Z" station="roof" height="9">
    <temperature>1.4</temperature>
    <pressure>1007.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4174" time="2031-04-04T15:30:00Z" station="orchard" height="1">
    <temperature>1.0</temperature>
    <pressure>1007.5</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4175" time="2031-04-04T16:00:00Z" station="garden" height="2">
    <temperature>1.5</temperature>
    <pressure>1007.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4176" time="2031-04-04T16:30:00Z" station="orchard" height="1">
    <temperature>1.4</temperature>
    <pressure>1007.8</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4177" time="2031-04-04T17:00:00Z" station="garden" height="2">
    <temperature>2.0</temperature>
    <pressure>1007.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4178" time="2031-04-04T17:30:00Z" station="orchard" height="1">
    <temperature>1.5</temperature>
    <pressure>1007.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4179" time="2031-04-04T18:00:00Z" station="orchard" height="1">
    <temperature>2.1</temperature>
    <pressure>1007.9</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4180" time="2031-04-04T18:30:00Z" station="garden" height="2">
    <temperature>1.6</temperature>
    <pressure>1008.2</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4181" time="2031-04-04T19:00:00Z" station="orchard" height="1">
    <temperature>1.9</temperature>
    <pressure>1008.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4182" time="2031-04-04T19:30:00Z" station="garden" height="2">
    <temperature>2.1</temperature>
    <pressure>1007.9</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4183" time="2031-04-04T20:00:00Z" station="orchard" height="1">
    <temperature>2.1</temperature>
    <pressure>1007.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4184" time="2031-04-04T20:30:00Z" station="orchard" height="1">
    <temperature>1.6</temperature>
    <pressure>1007.8</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4185" time="2031-04-04T21:00:00Z" station="garden" height="2">
    <temperature>1.3</temperature>
    <pressure>1007.7</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4186" time="2031-04-04T21:30:00Z" station="roof" height="9">
    <temperature>0.7</temperature>
    <pressure>1007.8</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4187" time="2031-04-04T22:00:00Z" station="orchard" height="1">
    <temperature>0.4</temperature>
    <pressure>1007.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4188" time="2031-04-04T22:30:00Z" station="orchard" height="1">
    <temperature>0.4</temperature>
    <pressure>1007.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4189" time="2031-04-04T23:00:00Z" station="orchard" height="1">
    <temperature>-0.2</temperature>
    <pressure>1007.5</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4190" time="2031-04-04T23:30:00Z" station="roof" height="9">
    <temperature>-0.7</temperature>
    <pressure>1007.3</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4191" time="2031-04-05T00:00:00Z" station="orchard" height="1">
    <temperature>-1.2</temperature>
    <pressure>1007.1</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4192" time="2031-04-05T00:30:00Z" station="roof" height="9">
    <temperature>-0.7</temperature>
    <pressure>1006.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4193" time="2031-04-05T01:00:00Z" station="roof" height="9">
    <temperature>-0.5</temperature>
    <pressure>1007.1</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4194" time="2031-04-05T01:30:00Z" station="garden" height="2">
    <temperature>-0.3</temperature>
    <pressure>1006.9</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4195" time="2031-04-05T02:00:00Z" station="garden" height="2">
    <temperature>0.0</temperature>
    <pressure>1007.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4196" time="2031-04-05T02:30:00Z" station="roof" height="9">
    <temperature>0.0</temperature>
    <pressure>1006.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4197" time="2031-04-05T03:00:00Z" station="roof" height="9">
    <temperature>-0.3</temperature>
    <pressure>1006.6</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4198" time="2031-04-05T03:30:00Z" station="roof" height="9">
    <temperature>-0.8</temperature>
    <pressure>1006.7</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4199" time="2031-04-05T04:00:00Z" station="roof" height="9">
    <temperature>-1.1</temperature>
    <pressure>1006.5</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4200" time="2031-04-05T04:30:00Z" station="orchard" height="1">
    <temperature>-0.6</temperature>
    <pressure>1006.2</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4201" time="2031-04-05T05:00:00Z" station="garden" height="2">
    <temperature>-0.1</temperature>
    <pressure>1005.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4202" time="2031-04-05T05:30:00Z" station="roof" height="9">
    <temperature>0.4</temperature>
    <pressure>1005.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4203" time="2031-04-05T06:00:00Z" station="roof" height="9">
    <temperature>0.7</temperature>
    <pressure>1005.5</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4204" time="2031-04-05T06:30:00Z" station="orchard" height="1">
    <temperature>1.2</temperature>
    <pressure>1005.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4205" time="2031-04-05T07:00:00Z" station="roof" height="9">
    <temperature>1.8</temperature>
    <pressure>1005.2</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4206" time="2031-04-05T07:30:00Z" station="orchard" height="1">
    <temperature>1.4</temperature>
    <pressure>1005.3</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4207" time="2031-04-05T08:00:00Z" station="orchard" height="1">
    <temperature>0.8</temperature>
    <pressure>1005.5</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4208" time="2031-04-05T08:30:00Z" station="roof" height="9">
    <temperature>1.2</temperature>
    <pressure>1005.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4209" time="2031-04-05T09:00:00Z" station="roof" height="9">
    <temperature>0.8</temperature>
    <pressure>1005.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4210" time="2031-04-05T09:30:00Z" station="orchard" height="1">
    <temperature>0.6</temperature>
    <pressure>1004.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4211" time="2031-04-05T10:00:00Z" station="roof" height="9">
    <temperature>0.4</temperature>
    <pressure>1005.1</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4212" time="2031-04-05T10:30:00Z" station="roof" height="9">
    <temperature>-0.1</temperature>
    <pressure>1005.3</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4213" time="2031-04-05T11:00:00Z" station="garden" height="2">
    <temperature>-0.2</temperature>
    <pressure>1005.3</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4214" time="2031-04-05T11:30:00Z" station="garden" height="2">
    <temperature>-0.4</temperature>
    <pressure>1005.3</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4215" time="2031-04-05T12:00:00Z" station="roof" height="9">
    <temperature>-0.7</temperature>
    <pressure>1005.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4216" time="2031-04-05T12:30:00Z" station="garden" height="2">
    <temperature>-0.8</temperature>
    <pressure>1005.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4217" time="2031-04-05T13:00:00Z" station="garden" height="2">
    <temperature>-1.1</temperature>
    <pressure>1005.7</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4218" time="2031-04-05T13:30:00Z" station="roof" height="9">
    <temperature>-1.3</temperature>
    <pressure>1005.6</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4219" time="2031-04-05T14:00:00Z" station="orchard" height="1">
    <temperature>-1.9</temperature>
    <pressure>1005.8</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4220" time="2031-04-05T14:30:00Z" station="garden" height="2">
    <temperature>-1.4</temperature>
    <pressure>1005.7</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4221" time="2031-04-05T15:00:00Z" station="garden" height="2">
    <temperature>-0.9</temperature>
    <pressure>1005.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4222" time="2031-04-05T15:30:00Z" station="roof" height="9">
    <temperature>-0.5</temperature>
    <pressure>1005.6</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4223" time="2031-04-05T16:00:00Z" station="roof" height="9">
    <temperature>0.1</temperature>
    <pressure>1005.6</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4224" time="2031-04-05T16:30:00Z" station="roof" height="9">
    <temperature>0.5</temperature>
    <pressure>1005.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4225" time="2031-04-05T17:00:00Z" station="roof" height="9">
    <temperature>-0.1</temperature>
    <pressure>1005.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4226" time="2031-04-05T17:30:00Z" station="roof" height="9">
    <temperature>-0.0</temperature>
    <pressure>1005.5</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4227" time="2031-04-05T18:00:00Z" station="orchard" height="1">
    <temperature>-0.2</temperature>
    <pressure>1005.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4228" time="2031-04-05T18:30:00Z" station="garden" height="2">
    <temperature>-0.2</temperature>
    <pressure>1005.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4229" time="2031-04-05T19:00:00Z" station="garden" height="2">
    <temperature>-0.3</temperature>
    <pressure>1006.0</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4230" time="2031-04-05T19:30:00Z" station="garden" height="2">
    <temperature>-0.2</temperature>
    <pressure>1005.9</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4231" time="2031-04-05T20:00:00Z" station="roof" height="9">
    <temperature>0.3</temperature>
    <pressure>1005.6</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4232" time="2031-04-05T20:30:00Z" station="roof" height="9">
    <temperature>-0.2</temperature>
    <pressure>1005.3</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4233" time="2031-04-05T21:00:00Z" station="garden" height="2">
    <temperature>0.3</temperature>
    <pressure>1005.3</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4234" time="2031-04-05T21:30:00Z" station="orchard" height="1">
    <temperature>-0.1</temperature>
    <pressure>1005.3</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4235" time="2031-04-05T22:00:00Z" station="orchard" height="1">
    <temperature>0.2</temperature>
    <pressure>1005.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4236" time="2031-04-05T22:30:00Z" station="roof" height="9">
    <temperature>0.5</temperature>
    <pressure>1005.5</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4237" time="2031-04-05T23:00:00Z" station="roof" height="9">
    <temperature>0.6</temperature>
    <pressure>1005.4</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4238" time="2031-04-05T23:30:00Z" station="garden" height="2">
    <temperature>0.3</temperature>
    <pressure>1005.2</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4239" time="2031-04-06T00:00:00Z" station="orchard" height="1">
    <temperature>-0.1</temperature>
    <pressure>1005.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4240" time="2031-04-06T00:30:00Z" station="roof" height="9">
    <temperature>-0.3</temperature>
    <pressure>1005.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4241" time="2031-04-06T01:00:00Z" station="orchard" height="1">
    <temperature>-0.3</temperature>
    <pressure>1004.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4242" time="2031-04-06T01:30:00Z" station="garden" height="2">
    <temperature>-0.1</temperature>
    <pressure>1004.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4243" time="2031-04-06T02:00:00Z" station="garden" height="2">
    <temperature>-0.1</temperature>
    <pressure>1004.9</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4244" time="2031-04-06T02:30:00Z" station="roof" height="9">
    <temperature>0.4</temperature>
    <pressure>1004.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4245" time="2031-04-06T03:00:00Z" station="orchard" height="1">
    <temperature>-0.1</temperature>
    <pressure>1004.4</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4246" time="2031-04-06T03:30:00Z" station="roof" height="9">
    <temperature>-0.4</temperature>
    <pressure>1004.1</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4247" time="2031-04-06T04:00:00Z" station="orchard" height="1">
    <temperature>0.0</temperature>
    <pressure>1004.1</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4248" time="2031-04-06T04:30:00Z" station="garden" height="2">
    <temperature>0.3</temperature>
    <pressure>1004.3</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4249" time="2031-04-06T05:00:00Z" station="orchard" height="1">
    <temperature>0.5</temperature>
    <pressure>1004.5</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4250" time="2031-04-06T05:30:00Z" station="roof" height="9">
    <temperature>0.2</temperature>
    <pressure>1004.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4251" time="2031-04-06T06:00:00Z" station="garden" height="2">
    <temperature>-0.4</temperature>
    <pressure>1004.3</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4252" time="2031-04-06T06:30:00Z" station="garden" height="2">
    <temperature>-0.1</temperature>
    <pressure>1004.1</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4253" time="2031-04-06T07:00:00Z" station="garden" height="2">
    <temperature>-0.2</temperature>
    <pressure>1004.0</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4254" time="2031-04-06T07:30:00Z" station="garden" height="2">
    <temperature>-0.4</temperature>
    <pressure>1003.8</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4255" time="2031-04-06T08:00:00Z" station="roof" height="9">
    <temperature>-0.4</temperature>
    <pressure>1003.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4256" time="2031-04-06T08:30:00Z" station="orchard" height="1">
    <temperature>-0.0</temperature>
    <pressure>1003.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4257" time="2031-04-06T09:00:00Z" station="orchard" height="1">
    <temperature>0.1</temperature>
    <pressure>1003.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4258" time="2031-04-06T09:30:00Z" station="roof" height="9">
    <temperature>0.0</temperature>
    <pressure>1003.3</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4259" time="2031-04-06T10:00:00Z" station="garden" height="2">
    <temperature>0.2</temperature>
    <pressure>1003.3</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4260" time="2031-04-06T10:30:00Z" station="roof" height="9">
    <temperature>0.5</temperature>
    <pressure>1003.2</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4261" time="2031-04-06T11:00:00Z" station="roof" height="9">
    <temperature>-0.1</temperature>
    <pressure>1003.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4262" time="2031-04-06T11:30:00Z" station="garden" height="2">
    <temperature>-0.2</temperature>
    <pressure>1003.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4263" time="2031-04-06T12:00:00Z" station="roof" height="9">
    <temperature>-0.3</temperature>
    <pressure>1003.3</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4264" time="2031-04-06T12:30:00Z" station="orchard" height="1">
    <temperature>0.1</temperature>
    <pressure>1003.3</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4265" time="2031-04-06T13:00:00Z" station="garden" height="2">
    <temperature>0.1</temperature>
    <pressure>1003.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4266" time="2031-04-06T13:30:00Z" station="orchard" height="1">
    <temperature>-0.5</temperature>
    <pressure>1002.9</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4267" time="2031-04-06T14:00:00Z" station="roof" height="9">
    <temperature>-1.0</temperature>
    <pressure>1003.0</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4268" time="2031-04-06T14:30:00Z" station="roof" height="9">
    <temperature>-1.4</temperature>
    <pressure>1002.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4269" time="2031-04-06T15:00:00Z" station="garden" height="2">
    <temperature>-1.3</temperature>
    <pressure>1002.6</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4270" time="2031-04-06T15:30:00Z" station="garden" height="2">
    <temperature>-1.4</temperature>
    <pressure>1002.9</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4271" time="2031-04-06T16:00:00Z" station="roof" height="9">
    <temperature>-1.8</temperature>
    <pressure>1002.6</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4272" time="2031-04-06T16:30:00Z" station="roof" height="9">
    <temperature>-2.3</temperature>
    <pressure>1002.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4273" time="2031-04-06T17:00:00Z" station="orchard" height="1">
    <temperature>-1.8</temperature>
    <pressure>1002.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4274" time="2031-04-06T17:30:00Z" station="garden" height="2">
    <temperature>-1.7</temperature>
    <pressure>1003.2</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4275" time="2031-04-06T18:00:00Z" station="garden" height="2">
    <temperature>-1.8</temperature>
    <pressure>1003.5</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4276" time="2031-04-06T18:30:00Z" station="garden" height="2">
    <temperature>-2.2</temperature>
    <pressure>1003.3</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4277" time="2031-04-06T19:00:00Z" station="roof" height="9">
    <temperature>-1.6</temperature>
    <pressure>1003.1</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4278" time="2031-04-06T19:30:00Z" station="orchard" height="1">
    <temperature>-2.1</temperature>
    <pressure>1002.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4279" time="2031-04-06T20:00:00Z" station="orchard" height="1">
    <temperature>-2.7</temperature>
    <pressure>1003.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4280" time="2031-04-06T20:30:00Z" station="garden" height="2">
    <temperature>-2.5</temperature>
    <pressure>1002.9</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4281" time="2031-04-06T21:00:00Z" station="orchard" height="1">
    <temperature>-2.3</temperature>
    <pressure>1003.0</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4282" time="2031-04-06T21:30:00Z" station="orchard" height="1">
    <temperature>-2.2</temperature>
    <pressure>1002.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4283" time="2031-04-06T22:00:00Z" station="roof" height="9">
    <temperature>-2.2</temperature>
    <pressure>1003.1</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4284" time="2031-04-06T22:30:00Z" station="garden" height="2">
    <temperature>-2.2</temperature>
    <pressure>1002.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4285" time="2031-04-06T23:00:00Z" station="roof" height="9">
    <temperature>-2.1</temperature>
    <pressure>1002.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4286" time="2031-04-06T23:30:00Z" station="roof" height="9">
    <temperature>-2.2</temperature>
    <pressure>1003.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4287" time="2031-04-07T00:00:00Z" station="garden" height="2">
    <temperature>-1.8</temperature>
    <pressure>1003.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4288" time="2031-04-07T00:30:00Z" station="roof" height="9">
    <temperature>-2.2</temperature>
    <pressure>1003.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4289" time="2031-04-07T01:00:00Z" station="orchard" height="1">
    <temperature>-1.9</temperature>
    <pressure>1003.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4290" time="2031-04-07T01:30:00Z" station="garden" height="2">
    <temperature>-2.4</temperature>
    <pressure>1002.9</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4291" time="2031-04-07T02:00:00Z" station="garden" height="2">
    <temperature>-2.1</temperature>
    <pressure>1003.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4292" time="2031-04-07T02:30:00Z" station="orchard" height="1">
    <temperature>-1.8</temperature>
    <pressure>1003.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4293" time="2031-04-07T03:00:00Z" station="orchard" height="1">
    <temperature>-2.4</temperature>
    <pressure>1002.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4294" time="2031-04-07T03:30:00Z" station="roof" height="9">
    <temperature>-2.7</temperature>
    <pressure>1002.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4295" time="2031-04-07T04:00:00Z" station="garden" height="2">
    <temperature>-2.5</temperature>
    <pressure>1002.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4296" time="2031-04-07T04:30:00Z" station="roof" height="9">
    <temperature>-2.1</temperature>
    <pressure>1003.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4297" time="2031-04-07T05:00:00Z" station="roof" height="9">
    <temperature>-2.3</temperature>
    <pressure>1003.1</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4298" time="2031-04-07T05:30:00Z" station="roof" height="9">
    <temperature>-2.7</temperature>
    <pressure>1003.2</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4299" time="2031-04-07T06:00:00Z" station="orchard" height="1">
    <temperature>-2.6</temperature>
    <pressure>1003.3</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4300" time="2031-04-07T06:30:00Z" station="garden" height="2">
    <temperature>-2.8</temperature>
    <pressure>1003.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4301" time="2031-04-07T07:00:00Z" station="roof" height="9">
    <temperature>-3.0</temperature>
    <pressure>1003.2</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4302" time="2031-04-07T07:30:00Z" station="roof" height="9">
    <temperature>-2.5</temperature>
    <pressure>1003.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4303" time="2031-04-07T08:00:00Z" station="orchard" height="1">
    <temperature>-2.2</temperature>
    <pressure>1002.7</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4304" time="2031-04-07T08:30:00Z" station="orchard" height="1">
    <temperature>-1.6</temperature>
    <pressure>1002.7</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4305" time="2031-04-07T09:00:00Z" station="roof" height="9">
    <temperature>-1.5</temperature>
    <pressure>1002.4</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4306" time="2031-04-07T09:30:00Z" station="orchard" height="1">
    <temperature>-1.4</temperature>
    <pressure>1002.4</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4307" time="2031-04-07T10:00:00Z" station="orchard" height="1">
    <temperature>-1.6</temperature>
    <pressure>1002.3</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4308" time="2031-04-07T10:30:00Z" station="garden" height="2">
    <temperature>-1.8</temperature>
    <pressure>1002.6</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4309" time="2031-04-07T11:00:00Z" station="orchard" height="1">
    <temperature>-2.1</temperature>
    <pressure>1002.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4310" time="2031-04-07T11:30:00Z" station="roof" height="9">
    <temperature>-2.4</temperature>
    <pressure>1002.8</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4311" time="2031-04-07T12:00:00Z" station="orchard" height="1">
    <temperature>-2.2</temperature>
    <pressure>1003.1</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4312" time="2031-04-07T12:30:00Z" station="garden" height="2">
    <temperature>-1.9</temperature>
    <pressure>1003.3</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4313" time="2031-04-07T13:00:00Z" station="orchard" height="1">
    <temperature>-2.3</temperature>
    <pressure>1003.4</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4314" time="2031-04-07T13:30:00Z" station="garden" height="2">
    <temperature>-2.4</temperature>
    <pressure>1003.3</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4315" time="2031-04-07T14:00:00Z" station="orchard" height="1">
    <temperature>-2.5</temperature>
    <pressure>1003.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4316" time="2031-04-07T14:30:00Z" station="orchard" height="1">
    <temperature>-3.0</temperature>
    <pressure>1003.1</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4317" time="2031-04-07T15:00:00Z" station="roof" height="9">
    <temperature>-3.3</temperature>
    <pressure>1003.2</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4318" time="2031-04-07T15:30:00Z" station="roof" height="9">
    <temperature>-3.6</temperature>
    <pressure>1003.3</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4319" time="2031-04-07T16:00:00Z" station="orchard" height="1">
    <temperature>-4.0</temperature>
    <pressure>1003.2</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4320" time="2031-04-07T16:30:00Z" station="garden" height="2">
    <temperature>-4.4</temperature>
    <pressure>1002.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4321" time="2031-04-07T17:00:00Z" station="orchard" height="1">
    <temperature>-4.5</temperature>
    <pressure>1002.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4322" time="2031-04-07T17:30:00Z" station="roof" height="9">
    <temperature>-4.1</temperature>
    <pressure>1002.9</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4323" time="2031-04-07T18:00:00Z" station="garden" height="2">
    <temperature>-3.7</temperature>
    <pressure>1002.6</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4324" time="2031-04-07T18:30:00Z" station="orchard" height="1">
    <temperature>-3.2</temperature>
    <pressure>1002.7</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4325" time="2031-04-07T19:00:00Z" station="orchard" height="1">
    <temperature>-3.3</temperature>
    <pressure>1002.8</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4326" time="2031-04-07T19:30:00Z" station="garden" height="2">
    <temperature>-3.6</temperature>
    <pressure>1002.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4327" time="2031-04-07T20:00:00Z" station="garden" height="2">
    <temperature>-3.5</temperature>
    <pressure>1002.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4328" time="2031-04-07T20:30:00Z" station="garden" height="2">
    <temperature>-4.0</temperature>
    <pressure>1002.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4329" time="2031-04-07T21:00:00Z" station="garden" height="2">
    <temperature>-3.8</temperature>
    <pressure>1003.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4330" time="2031-04-07T21:30:00Z" station="orchard" height="1">
    <temperature>-3.9</temperature>
    <pressure>1003.1</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4331" time="2031-04-07T22:00:00Z" station="orchard" height="1">
    <temperature>-3.7</temperature>
    <pressure>1003.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4332" time="2031-04-07T22:30:00Z" station="roof" height="9">
    <temperature>-3.7</temperature>
    <pressure>1002.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4333" time="2031-04-07T23:00:00Z" station="roof" height="9">
    <temperature>-3.1</temperature>
    <pressure>1003.0</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4334" time="2031-04-07T23:30:00Z" station="roof" height="9">
    <temperature>-3.7</temperature>
    <pressure>1003.3</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4335" time="2031-04-08T00:00:00Z" station="roof" height="9">
    <temperature>-4.2</temperature>
    <pressure>1003.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4336" time="2031-04-08T00:30:00Z" station="roof" height="9">
    <temperature>-4.6</temperature>
    <pressure>1003.2</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4337" time="2031-04-08T01:00:00Z" station="roof" height="9">
    <temperature>-4.4</temperature>
    <pressure>1002.9</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4338" time="2031-04-08T01:30:00Z" station="orchard" height="1">
    <temperature>-4.1</temperature>
    <pressure>1002.8</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4339" time="2031-04-08T02:00:00Z" station="orchard" height="1">
    <temperature>-3.9</temperature>
    <pressure>1003.0</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4340" time="2031-04-08T02:30:00Z" station="garden" height="2">
    <temperature>-4.2</temperature>
    <pressure>1002.8</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4341" time="2031-04-08T03:00:00Z" station="garden" height="2">
    <temperature>-4.8</temperature>
    <pressure>1002.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4342" time="2031-04-08T03:30:00Z" station="roof" height="9">
    <temperature>-4.2</temperature>
    <pressure>1002.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4343" time="2031-04-08T04:00:00Z" station="orchard" height="1">
    <temperature>-3.8</temperature>
    <pressure>1002.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4344" time="2031-04-08T04:30:00Z" station="orchard" height="1">
    <temperature>-3.9</temperature>
    <pressure>1003.1</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4345" time="2031-04-08T05:00:00Z" station="orchard" height="1">
    <temperature>-3.9</temperature>
    <pressure>1003.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4346" time="2031-04-08T05:30:00Z" station="orchard" height="1">
    <temperature>-3.5</temperature>
    <pressure>1003.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4347" time="2031-04-08T06:00:00Z" station="garden" height="2">
    <temperature>-3.4</temperature>
    <pressure>1003.3</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4348" time="2031-04-08T06:30:00Z" station="orchard" height="1">
    <temperature>-3.3</temperature>
    <pressure>1003.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4349" time="2031-04-08T07:00:00Z" station="garden" height="2">
    <temperature>-3.7</temperature>
    <pressure>1002.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4350" time="2031-04-08T07:30:00Z" station="roof" height="9">
    <temperature>-3.6</temperature>
    <pressure>1002.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4351" time="2031-04-08T08:00:00Z" station="garden" height="2">
    <temperature>-3.3</temperature>
    <pressure>1002.2</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4352" time="2031-04-08T08:30:00Z" station="garden" height="2">
    <temperature>-3.1</temperature>
    <pressure>1002.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4353" time="2031-04-08T09:00:00Z" station="orchard" height="1">
    <temperature>-2.8</temperature>
    <pressure>1002.1</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4354" time="2031-04-08T09:30:00Z" station="orchard" height="1">
    <temperature>-3.2</temperature>
    <pressure>1002.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4355" time="2031-04-08T10:00:00Z" station="orchard" height="1">
    <temperature>-2.7</temperature>
    <pressure>1002.7</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4356" time="2031-04-08T10:30:00Z" station="garden" height="2">
    <temperature>-3.2</temperature>
    <pressure>1002.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4357" time="2031-04-08T11:00:00Z" station="orchard" height="1">
    <temperature>-3.7</temperature>
    <pressure>1002.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4358" time="2031-04-08T11:30:00Z" station="orchard" height="1">
    <temperature>-3.4</temperature>
    <pressure>1003.0</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4359" time="2031-04-08T12:00:00Z" station="garden" height="2">
    <temperature>-3.4</temperature>
    <pressure>1002.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4360" time="2031-04-08T12:30:00Z" station="roof" height="9">
    <temperature>-3.6</temperature>
    <pressure>1002.7</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4361" time="2031-04-08T13:00:00Z" station="roof" height="9">
    <temperature>-4.2</temperature>
    <pressure>1002.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4362" time="2031-04-08T13:30:00Z" station="roof" height="9">
    <temperature>-3.9</temperature>
    <pressure>1002.5</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4363" time="2031-04-08T14:00:00Z" station="roof" height="9">
    <temperature>-3.9</temperature>
    <pressure>1002.8</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4364" time="2031-04-08T14:30:00Z" station="roof" height="9">
    <temperature>-3.6</temperature>
    <pressure>1003.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4365" time="2031-04-08T15:00:00Z" station="garden" height="2">
    <temperature>-3.7</temperature>
    <pressure>1003.4</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4366" time="2031-04-08T15:30:00Z" station="orchard" height="1">
    <temperature>-3.8</temperature>
    <pressure>1003.1</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4367" time="2031-04-08T16:00:00Z" station="garden" height="2">
    <temperature>-4.1</temperature>
    <pressure>1003.4</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4368" time="2031-04-08T16:30:00Z" station="roof" height="9">
    <temperature>-3.7</temperature>
    <pressure>1003.2</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4369" time="2031-04-08T17:00:00Z" station="garden" height="2">
    <temperature>-3.7</temperature>
    <pressure>1003.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4370" time="2031-04-08T17:30:00Z" station="roof" height="9">
    <temperature>-3.9</temperature>
    <pressure>1002.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4371" time="2031-04-08T18:00:00Z" station="roof" height="9">
    <temperature>-3.3</temperature>
    <pressure>1002.9</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4372" time="2031-04-08T18:30:00Z" station="roof" height="9">
    <temperature>-3.6</temperature>
    <pressure>1002.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4373" time="2031-04-08T19:00:00Z" station="roof" height="9">
    <temperature>-3.1</temperature>
    <pressure>1002.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4374" time="2031-04-08T19:30:00Z" station="garden" height="2">
    <temperature>-3.5</temperature>
    <pressure>1002.7</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4375" time="2031-04-08T20:00:00Z" station="orchard" height="1">
    <temperature>-3.2</temperature>
    <pressure>1002.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4376" time="2031-04-08T20:30:00Z" station="garden" height="2">
    <temperature>-3.0</temperature>
    <pressure>1002.8</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4377" time="2031-04-08T21:00:00Z" station="garden" height="2">
    <temperature>-2.5</temperature>
    <pressure>1003.0</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4378" time="2031-04-08T21:30:00Z" station="roof" height="9">
    <temperature>-2.1</temperature>
    <pressure>1002.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4379" time="2031-04-08T22:00:00Z" station="orchard" height="1">
    <temperature>-2.3</temperature>
    <pressure>1002.7</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4380" time="2031-04-08T22:30:00Z" station="garden" height="2">
    <temperature>-2.7</temperature>
    <pressure>1002.9</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4381" time="2031-04-08T23:00:00Z" station="orchard" height="1">
    <temperature>-3.1</temperature>
    <pressure>1003.0</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4382" time="2031-04-08T23:30:00Z" station="orchard" height="1">
    <temperature>-3.0</temperature>
    <pressure>1002.9</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4383" time="2031-04-09T00:00:00Z" station="roof" height="9">
    <temperature>-2.9</temperature>
    <pressure>1003.2</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4384" time="2031-04-09T00:30:00Z" station="roof" height="9">
    <temperature>-2.6</temperature>
    <pressure>1003.0</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4385" time="2031-04-09T01:00:00Z" station="orchard" height="1">
    <temperature>-2.4</temperature>
    <pressure>1002.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4386" time="2031-04-09T01:30:00Z" station="orchard" height="1">
    <temperature>-2.9</temperature>
    <pressure>1002.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4387" time="2031-04-09T02:00:00Z" station="roof" height="9">
    <temperature>-2.9</temperature>
    <pressure>1002.8</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4388" time="2031-04-09T02:30:00Z" station="garden" height="2">
    <temperature>-3.3</temperature>
    <pressure>1002.6</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4389" time="2031-04-09T03:00:00Z" station="garden" height="2">
    <temperature>-3.1</temperature>
    <pressure>1002.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4390" time="2031-04-09T03:30:00Z" station="roof" height="9">
    <temperature>-3.4</temperature>
    <pressure>1002.3</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4391" time="2031-04-09T04:00:00Z" station="garden" height="2">
    <temperature>-3.8</temperature>
    <pressure>1002.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4392" time="2031-04-09T04:30:00Z" station="roof" height="9">
    <temperature>-3.9</temperature>
    <pressure>1002.3</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4393" time="2031-04-09T05:00:00Z" station="garden" height="2">
    <temperature>-4.0</temperature>
    <pressure>1002.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4394" time="2031-04-09T05:30:00Z" station="roof" height="9">
    <temperature>-4.2</temperature>
    <pressure>1002.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4395" time="2031-04-09T06:00:00Z" station="roof" height="9">
    <temperature>-4.8</temperature>
    <pressure>1002.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4396" time="2031-04-09T06:30:00Z" station="roof" height="9">
    <temperature>-4.8</temperature>
    <pressure>1002.6</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4397" time="2031-04-09T07:00:00Z" station="orchard" height="1">
    <temperature>-5.4</temperature>
    <pressure>1002.5</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4398" time="2031-04-09T07:30:00Z" station="roof" height="9">
    <temperature>-6.0</temperature>
    <pressure>1002.3</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4399" time="2031-04-09T08:00:00Z" station="roof" height="9">
    <temperature>-5.9</temperature>
    <pressure>1002.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4400" time="2031-04-09T08:30:00Z" station="orchard" height="1">
    <temperature>-5.7</temperature>
    <pressure>1002.7</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4401" time="2031-04-09T09:00:00Z" station="garden" height="2">
    <temperature>-5.3</temperature>
    <pressure>1002.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4402" time="2031-04-09T09:30:00Z" station="roof" height="9">
    <temperature>-5.3</temperature>
    <pressure>1002.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4403" time="2031-04-09T10:00:00Z" station="roof" height="9">
    <temperature>-4.8</temperature>
    <pressure>1002.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4404" time="2031-04-09T10:30:00Z" station="roof" height="9">
    <temperature>-5.1</temperature>
    <pressure>1002.6</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4405" time="2031-04-09T11:00:00Z" station="roof" height="9">
    <temperature>-5.7</temperature>
    <pressure>1002.9</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4406" time="2031-04-09T11:30:00Z" station="garden" height="2">
    <temperature>-5.5</temperature>
    <pressure>1003.2</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4407" time="2031-04-09T12:00:00Z" station="roof" height="9">
    <temperature>-5.2</temperature>
    <pressure>1003.2</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4408" time="2031-04-09T12:30:00Z" station="garden" height="2">
    <temperature>-5.7</temperature>
    <pressure>1003.3</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4409" time="2031-04-09T13:00:00Z" station="orchard" height="1">
    <temperature>-5.5</temperature>
    <pressure>1003.1</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4410" time="2031-04-09T13:30:00Z" station="roof" height="9">
    <temperature>-5.9</temperature>
    <pressure>1003.2</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4411" time="2031-04-09T14:00:00Z" station="orchard" height="1">
    <temperature>-6.3</temperature>
    <pressure>1003.2</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4412" time="2031-04-09T14:30:00Z" station="roof" height="9">
    <temperature>-6.1</temperature>
    <pressure>1003.5</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4413" time="2031-04-09T15:00:00Z" station="roof" height="9">
    <temperature>-6.3</temperature>
    <pressure>1003.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4414" time="2031-04-09T15:30:00Z" station="roof" height="9">
    <temperature>-5.7</temperature>
    <pressure>1003.5</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4415" time="2031-04-09T16:00:00Z" station="orchard" height="1">
    <temperature>-5.4</temperature>
    <pressure>1003.2</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4416" time="2031-04-09T16:30:00Z" station="roof" height="9">
    <temperature>-5.6</temperature>
    <pressure>1002.9</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4417" time="2031-04-09T17:00:00Z" station="garden" height="2">
    <temperature>-5.7</temperature>
    <pressure>1002.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4418" time="2031-04-09T17:30:00Z" station="orchard" height="1">
    <temperature>-5.8</temperature>
    <pressure>1002.6</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4419" time="2031-04-09T18:00:00Z" station="garden" height="2">
    <temperature>-5.7</temperature>
    <pressure>1002.3</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4420" time="2031-04-09T18:30:00Z" station="garden" height="2">
    <temperature>-5.4</temperature>
    <pressure>1002.4</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4421" time="2031-04-09T19:00:00Z" station="garden" height="2">
    <temperature>-5.5</temperature>
    <pressure>1002.2</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4422" time="2031-04-09T19:30:00Z" station="garden" height="2">
    <temperature>-5.1</temperature>
    <pressure>1002.4</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4423" time="2031-04-09T20:00:00Z" station="garden" height="2">
    <temperature>-4.9</temperature>
    <pressure>1002.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4424" time="2031-04-09T20:30:00Z" station="roof" height="9">
    <temperature>-5.1</temperature>
    <pressure>1002.8</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4425" time="2031-04-09T21:00:00Z" station="orchard" height="1">
    <temperature>-4.5</temperature>
    <pressure>1003.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4426" time="2031-04-09T21:30:00Z" station="roof" height="9">
    <temperature>-4.2</temperature>
    <pressure>1003.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4427" time="2031-04-09T22:00:00Z" station="orchard" height="1">
    <temperature>-4.5</temperature>
    <pressure>1003.1</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4428" time="2031-04-09T22:30:00Z" station="garden" height="2">
    <temperature>-3.9</temperature>
    <pressure>1003.3</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4429" time="2031-04-09T23:00:00Z" station="roof" height="9">
    <temperature>-4.5</temperature>
    <pressure>1003.5</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4430" time="2031-04-09T23:30:00Z" station="roof" height="9">
    <temperature>-4.8</temperature>
    <pressure>1003.4</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4431" time="2031-04-10T00:00:00Z" station="orchard" height="1">
    <temperature>-4.8</temperature>
    <pressure>1003.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4432" time="2031-04-10T00:30:00Z" station="garden" height="2">
    <temperature>-4.6</temperature>
    <pressure>1003.4</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4433" time="2031-04-10T01:00:00Z" station="garden" height="2">
    <temperature>-4.2</temperature>
    <pressure>1003.1</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4434" time="2031-04-10T01:30:00Z" station="garden" height="2">
    <temperature>-3.7</temperature>
    <pressure>1003.4</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4435" time="2031-04-10T02:00:00Z" station="orchard" height="1">
    <temperature>-3.3</temperature>
    <pressure>1003.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4436" time="2031-04-10T02:30:00Z" station="garden" height="2">
    <temperature>-3.1</temperature>
    <pressure>1003.4</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4437" time="2031-04-10T03:00:00Z" station="orchard" height="1">
    <temperature>-3.4</temperature>
    <pressure>1003.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4438" time="2031-04-10T03:30:00Z" station="roof" height="9">
    <temperature>-3.0</temperature>
    <pressure>1002.9</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4439" time="2031-04-10T04:00:00Z" station="roof" height="9">
    <temperature>-2.7</temperature>
    <pressure>1002.7</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4440" time="2031-04-10T04:30:00Z" station="orchard" height="1">
    <temperature>-3.1</temperature>
    <pressure>1002.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4441" time="2031-04-10T05:00:00Z" station="orchard" height="1">
    <temperature>-2.9</temperature>
    <pressure>1003.0</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4442" time="2031-04-10T05:30:00Z" station="garden" height="2">
    <temperature>-3.2</temperature>
    <pressure>1003.2</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4443" time="2031-04-10T06:00:00Z" station="roof" height="9">
    <temperature>-3.7</temperature>
    <pressure>1003.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4444" time="2031-04-10T06:30:00Z" station="roof" height="9">
    <temperature>-3.7</temperature>
    <pressure>1003.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4445" time="2031-04-10T07:00:00Z" station="roof" height="9">
    <temperature>-3.3</temperature>
    <pressure>1003.4</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4446" time="2031-04-10T07:30:00Z" station="garden" height="2">
    <temperature>-3.8</temperature>
    <pressure>1003.4</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4447" time="2031-04-10T08:00:00Z" station="orchard" height="1">
    <temperature>-4.1</temperature>
    <pressure>1003.2</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4448" time="2031-04-10T08:30:00Z" station="garden" height="2">
    <temperature>-3.7</temperature>
    <pressure>1002.9</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4449" time="2031-04-10T09:00:00Z" station="roof" height="9">
    <temperature>-3.7</temperature>
    <pressure>1003.0</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4450" time="2031-04-10T09:30:00Z" station="roof" height="9">
    <temperature>-3.3</temperature>
    <pressure>1002.9</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4451" time="2031-04-10T10:00:00Z" station="garden" height="2">
    <temperature>-2.7</temperature>
    <pressure>1003.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4452" time="2031-04-10T10:30:00Z" station="orchard" height="1">
    <temperature>-2.5</temperature>
    <pressure>1003.3</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4453" time="2031-04-10T11:00:00Z" station="orchard" height="1">
    <temperature>-3.1</temperature>
    <pressure>1003.0</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4454" time="2031-04-10T11:30:00Z" station="orchard" height="1">
    <temperature>-2.7</temperature>
    <pressure>1002.7</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4455" time="2031-04-10T12:00:00Z" station="garden" height="2">
    <temperature>-2.8</temperature>
    <pressure>1002.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4456" time="2031-04-10T12:30:00Z" station="garden" height="2">
    <temperature>-2.5</temperature>
    <pressure>1002.7</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4457" time="2031-04-10T13:00:00Z" station="roof" height="9">
    <temperature>-3.0</temperature>
    <pressure>1002.9</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4458" time="2031-04-10T13:30:00Z" station="orchard" height="1">
    <temperature>-3.0</temperature>
    <pressure>1003.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4459" time="2031-04-10T14:00:00Z" station="roof" height="9">
    <temperature>-3.3</temperature>
    <pressure>1002.9</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4460" time="2031-04-10T14:30:00Z" station="roof" height="9">
    <temperature>-3.2</temperature>
    <pressure>1003.2</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4461" time="2031-04-10T15:00:00Z" station="roof" height="9">
    <temperature>-3.4</temperature>
    <pressure>1003.2</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4462" time="2031-04-10T15:30:00Z" station="orchard" height="1">
    <temperature>-3.4</temperature>
    <pressure>1003.1</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4463" time="2031-04-10T16:00:00Z" station="roof" height="9">
    <temperature>-2.8</temperature>
    <pressure>1003.3</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4464" time="2031-04-10T16:30:00Z" station="orchard" height="1">
    <temperature>-3.0</temperature>
    <pressure>1003.2</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4465" time="2031-04-10T17:00:00Z" station="garden" height="2">
    <temperature>-3.5</temperature>
    <pressure>1003.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4466" time="2031-04-10T17:30:00Z" station="roof" height="9">
    <temperature>-3.6</temperature>
    <pressure>1003.5</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4467" time="2031-04-10T18:00:00Z" station="roof" height="9">
    <temperature>-3.5</temperature>
    <pressure>1003.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4468" time="2031-04-10T18:30:00Z" station="roof" height="9">
    <temperature>-4.1</temperature>
    <pressure>1003.3</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4469" time="2031-04-10T19:00:00Z" station="orchard" height="1">
    <temperature>-3.8</temperature>
    <pressure>1003.0</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4470" time="2031-04-10T19:30:00Z" station="garden" height="2">
    <temperature>-3.6</temperature>
    <pressure>1003.1</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4471" time="2031-04-10T20:00:00Z" station="garden" height="2">
    <temperature>-3.2</temperature>
    <pressure>1002.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4472" time="2031-04-10T20:30:00Z" station="orchard" height="1">
    <temperature>-3.0</temperature>
    <pressure>1002.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4473" time="2031-04-10T21:00:00Z" station="garden" height="2">
    <temperature>-3.4</temperature>
    <pressure>1002.6</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4474" time="2031-04-10T21:30:00Z" station="garden" height="2">
    <temperature>-3.1</temperature>
    <pressure>1002.8</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4475" time="2031-04-10T22:00:00Z" station="roof" height="9">
    <temperature>-2.7</temperature>
    <pressure>1002.6</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4476" time="2031-04-10T22:30:00Z" station="roof" height="9">
    <temperature>-2.4</temperature>
    <pressure>1002.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4477" time="2031-04-10T23:00:00Z" station="garden" height="2">
    <temperature>-2.5</temperature>
    <pressure>1002.8</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4478" time="2031-04-10T23:30:00Z" station="garden" height="2">
    <temperature>-2.4</temperature>
    <pressure>1002.9</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4479" time="2031-04-11T00:00:00Z" station="garden" height="2">
    <temperature>-2.4</temperature>
    <pressure>1002.6</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4480" time="2031-04-11T00:30:00Z" station="roof" height="9">
    <temperature>-2.3</temperature>
    <pressure>1002.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4481" time="2031-04-11T01:00:00Z" station="orchard" height="1">
    <temperature>-2.8</temperature>
    <pressure>1002.6</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4482" time="2031-04-11T01:30:00Z" station="garden" height="2">
    <temperature>-2.3</temperature>
    <pressure>1002.8</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4483" time="2031-04-11T02:00:00Z" station="garden" height="2">
    <temperature>-1.9</temperature>
    <pressure>1002.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4484" time="2031-04-11T02:30:00Z" station="garden" height="2">
    <temperature>-1.8</temperature>
    <pressure>1002.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4485" time="2031-04-11T03:00:00Z" station="orchard" height="1">
    <temperature>-1.8</temperature>
    <pressure>1002.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4486" time="2031-04-11T03:30:00Z" station="garden" height="2">
    <temperature>-1.3</temperature>
    <pressure>1002.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4487" time="2031-04-11T04:00:00Z" station="roof" height="9">
    <temperature>-0.8</temperature>
    <pressure>1002.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4488" time="2031-04-11T04:30:00Z" station="garden" height="2">
    <temperature>-1.1</temperature>
    <pressure>1002.6</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4489" time="2031-04-11T05:00:00Z" station="garden" height="2">
    <temperature>-0.8</temperature>
    <pressure>1002.4</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4490" time="2031-04-11T05:30:00Z" station="orchard" height="1">
    <temperature>-0.5</temperature>
    <pressure>1002.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4491" time="2031-04-11T06:00:00Z" station="roof" height="9">
    <temperature>-0.2</temperature>
    <pressure>1002.3</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4492" time="2031-04-11T06:30:00Z" station="orchard" height="1">
    <temperature>0.0</temperature>
    <pressure>1002.3</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4493" time="2031-04-11T07:00:00Z" station="orchard" height="1">
    <temperature>0.5</temperature>
    <pressure>1002.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4494" time="2031-04-11T07:30:00Z" station="orchard" height="1">
    <temperature>-0.0</temperature>
    <pressure>1001.7</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4495" time="2031-04-11T08:00:00Z" station="roof" height="9">
    <temperature>-0.5</temperature>
    <pressure>1001.6</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4496" time="2031-04-11T08:30:00Z" station="roof" height="9">
    <temperature>-0.9</temperature>
    <pressure>1001.9</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4497" time="2031-04-11T09:00:00Z" station="orchard" height="1">
    <temperature>-1.5</temperature>
    <pressure>1001.8</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4498" time="2031-04-11T09:30:00Z" station="garden" height="2">
    <temperature>-1.5</temperature>
    <pressure>1001.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4499" time="2031-04-11T10:00:00Z" station="garden" height="2">
    <temperature>-1.7</temperature>
    <pressure>1001.8</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4500" time="2031-04-11T10:30:00Z" station="roof" height="9">
    <temperature>-1.7</temperature>
    <pressure>1002.1</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4501" time="2031-04-11T11:00:00Z" station="roof" height="9">
    <temperature>-1.4</temperature>
    <pressure>1002.2</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4502" time="2031-04-11T11:30:00Z" station="orchard" height="1">
    <temperature>-1.6</temperature>
    <pressure>1002.3</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4503" time="2031-04-11T12:00:00Z" station="orchard" height="1">
    <temperature>-1.8</temperature>
    <pressure>1002.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4504" time="2031-04-11T12:30:00Z" station="roof" height="9">
    <temperature>-1.4</temperature>
    <pressure>1002.5</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4505" time="2031-04-11T13:00:00Z" station="roof" height="9">
    <temperature>-1.5</temperature>
    <pressure>1002.3</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4506" time="2031-04-11T13:30:00Z" station="garden" height="2">
    <temperature>-1.3</temperature>
    <pressure>1002.4</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4507" time="2031-04-11T14:00:00Z" station="roof" height="9">
    <temperature>-1.6</temperature>
    <pressure>1002.1</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4508" time="2031-04-11T14:30:00Z" station="orchard" height="1">
    <temperature>-1.8</temperature>
    <pressure>1001.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4509" time="2031-04-11T15:00:00Z" station="orchard" height="1">
    <temperature>-2.1</temperature>
    <pressure>1001.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4510" time="2031-04-11T15:30:00Z" station="orchard" height="1">
    <temperature>-2.4</temperature>
    <pressure>1002.0</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4511" time="2031-04-11T16:00:00Z" station="orchard" height="1">
    <temperature>-2.5</temperature>
    <pressure>1001.7</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4512" time="2031-04-11T16:30:00Z" station="garden" height="2">
    <temperature>-2.6</temperature>
    <pressure>1001.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4513" time="2031-04-11T17:00:00Z" station="orchard" height="1">
    <temperature>-2.8</temperature>
    <pressure>1001.4</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4514" time="2031-04-11T17:30:00Z" station="roof" height="9">
    <temperature>-2.8</temperature>
    <pressure>1001.2</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4515" time="2031-04-11T18:00:00Z" station="roof" height="9">
    <temperature>-2.5</temperature>
    <pressure>1001.5</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4516" time="2031-04-11T18:30:00Z" station="roof" height="9">
    <temperature>-2.5</temperature>
    <pressure>1001.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4517" time="2031-04-11T19:00:00Z" station="orchard" height="1">
    <temperature>-2.8</temperature>
    <pressure>1001.7</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4518" time="2031-04-11T19:30:00Z" station="roof" height="9">
    <temperature>-2.3</temperature>
    <pressure>1001.8</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4519" time="2031-04-11T20:00:00Z" station="garden" height="2">
    <temperature>-2.3</temperature>
    <pressure>1001.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4520" time="2031-04-11T20:30:00Z" station="orchard" height="1">
    <temperature>-2.7</temperature>
    <pressure>1001.4</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4521" time="2031-04-11T21:00:00Z" station="roof" height="9">
    <temperature>-2.9</temperature>
    <pressure>1001.5</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4522" time="2031-04-11T21:30:00Z" station="garden" height="2">
    <temperature>-2.5</temperature>
    <pressure>1001.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4523" time="2031-04-11T22:00:00Z" station="roof" height="9">
    <temperature>-3.1</temperature>
    <pressure>1001.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4524" time="2031-04-11T22:30:00Z" station="garden" height="2">
    <temperature>-3.2</temperature>
    <pressure>1001.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4525" time="2031-04-11T23:00:00Z" station="roof" height="9">
    <temperature>-3.5</temperature>
    <pressure>1001.5</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4526" time="2031-04-11T23:30:00Z" station="garden" height="2">
    <temperature>-3.4</temperature>
    <pressure>1001.2</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4527" time="2031-04-12T00:00:00Z" station="orchard" height="1">
    <temperature>-3.8</temperature>
    <pressure>1001.5</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4528" time="2031-04-12T00:30:00Z" station="roof" height="9">
    <temperature>-3.7</temperature>
    <pressure>1001.3</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4529" time="2031-04-12T01:00:00Z" station="orchard" height="1">
    <temperature>-3.8</temperature>
    <pressure>1001.3</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4530" time="2031-04-12T01:30:00Z" station="garden" height="2">
    <temperature>-3.2</temperature>
    <pressure>1001.2</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4531" time="2031-04-12T02:00:00Z" station="roof" height="9">
    <temperature>-3.6</temperature>
    <pressure>1001.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4532" time="2031-04-12T02:30:00Z" station="orchard" height="1">
    <temperature>-4.1</temperature>
    <pressure>1000.7</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4533" time="2031-04-12T03:00:00Z" station="roof" height="9">
    <temperature>-3.7</temperature>
    <pressure>1000.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4534" time="2031-04-12T03:30:00Z" station="roof" height="9">
    <temperature>-3.3</temperature>
    <pressure>1000.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4535" time="2031-04-12T04:00:00Z" station="roof" height="9">
    <temperature>-3.0</temperature>
    <pressure>1000.6</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4536" time="2031-04-12T04:30:00Z" station="garden" height="2">
    <temperature>-2.9</temperature>
    <pressure>1000.8</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4537" time="2031-04-12T05:00:00Z" station="garden" height="2">
    <temperature>-3.1</temperature>
    <pressure>1000.8</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4538" time="2031-04-12T05:30:00Z" station="garden" height="2">
    <temperature>-2.5</temperature>
    <pressure>1001.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4539" time="2031-04-12T06:00:00Z" station="roof" height="9">
    <temperature>-3.1</temperature>
    <pressure>1000.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4540" time="2031-04-12T06:30:00Z" station="garden" height="2">
    <temperature>-2.6</temperature>
    <pressure>1000.6</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4541" time="2031-04-12T07:00:00Z" station="orchard" height="1">
    <temperature>-2.2</temperature>
    <pressure>1000.8</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4542" time="2031-04-12T07:30:00Z" station="roof" height="9">
    <temperature>-2.8</temperature>
    <pressure>1000.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4543" time="2031-04-12T08:00:00Z" station="orchard" height="1">
    <temperature>-2.2</temperature>
    <pressure>1000.8</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4544" time="2031-04-12T08:30:00Z" station="orchard" height="1">
    <temperature>-2.1</temperature>
    <pressure>1000.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4545" time="2031-04-12T09:00:00Z" station="roof" height="9">
    <temperature>-2.2</temperature>
    <pressure>1000.7</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4546" time="2031-04-12T09:30:00Z" station="roof" height="9">
    <temperature>-2.6</temperature>
    <pressure>1000.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4547" time="2031-04-12T10:00:00Z" station="garden" height="2">
    <temperature>-2.7</temperature>
    <pressure>1001.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4548" time="2031-04-12T10:30:00Z" station="garden" height="2">
    <temperature>-2.7</temperature>
    <pressure>1000.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4549" time="2031-04-12T11:00:00Z" station="garden" height="2">
    <temperature>-2.2</temperature>
    <pressure>1000.6</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4550" time="2031-04-12T11:30:00Z" station="garden" height="2">
    <temperature>-1.8</temperature>
    <pressure>1000.8</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4551" time="2031-04-12T12:00:00Z" station="garden" height="2">
    <temperature>-1.2</temperature>
    <pressure>1000.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4552" time="2031-04-12T12:30:00Z" station="roof" height="9">
    <temperature>-1.3</temperature>
    <pressure>1000.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4553" time="2031-04-12T13:00:00Z" station="roof" height="9">
    <temperature>-1.3</temperature>
    <pressure>1000.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4554" time="2031-04-12T13:30:00Z" station="garden" height="2">
    <temperature>-1.5</temperature>
    <pressure>1001.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4555" time="2031-04-12T14:00:00Z" station="garden" height="2">
    <temperature>-1.2</temperature>
    <pressure>1001.2</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4556" time="2031-04-12T14:30:00Z" station="roof" height="9">
    <temperature>-0.8</temperature>
    <pressure>1001.1</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4557" time="2031-04-12T15:00:00Z" station="roof" height="9">
    <temperature>-1.1</temperature>
    <pressure>1000.8</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4558" time="2031-04-12T15:30:00Z" station="garden" height="2">
    <temperature>-0.7</temperature>
    <pressure>1000.7</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4559" time="2031-04-12T16:00:00Z" station="roof" height="9">
    <temperature>-0.7</temperature>
    <pressure>1000.6</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4560" time="2031-04-12T16:30:00Z" station="garden" height="2">
    <temperature>-1.2</temperature>
    <pressure>1000.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4561" time="2031-04-12T17:00:00Z" station="roof" height="9">
    <temperature>-1.1</temperature>
    <pressure>1001.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4562" time="2031-04-12T17:30:00Z" station="roof" height="9">
    <temperature>-1.4</temperature>
    <pressure>1000.8</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4563" time="2031-04-12T18:00:00Z" station="garden" height="2">
    <temperature>-0.8</temperature>
    <pressure>1000.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4564" time="2031-04-12T18:30:00Z" station="garden" height="2">
    <temperature>-0.9</temperature>
    <pressure>1000.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4565" time="2031-04-12T19:00:00Z" station="garden" height="2">
    <temperature>-0.5</temperature>
    <pressure>1000.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4566" time="2031-04-12T19:30:00Z" station="roof" height="9">
    <temperature>-0.6</temperature>
    <pressure>1000.6</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4567" time="2031-04-12T20:00:00Z" station="orchard" height="1">
    <temperature>-1.0</temperature>
    <pressure>1000.3</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4568" time="2031-04-12T20:30:00Z" station="garden" height="2">
    <temperature>-1.4</temperature>
    <pressure>1000.3</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4569" time="2031-04-12T21:00:00Z" station="garden" height="2">
    <temperature>-1.8</temperature>
    <pressure>1000.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4570" time="2031-04-12T21:30:00Z" station="garden" height="2">
    <temperature>-1.3</temperature>
    <pressure>1000.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4571" time="2031-04-12T22:00:00Z" station="garden" height="2">
    <temperature>-1.7</temperature>
    <pressure>1000.2</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4572" time="2031-04-12T22:30:00Z" station="roof" height="9">
    <temperature>-1.4</temperature>
    <pressure>1000.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4573" time="2031-04-12T23:00:00Z" station="orchard" height="1">
    <temperature>-1.8</temperature>
    <pressure>1000.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4574" time="2031-04-12T23:30:00Z" station="garden" height="2">
    <temperature>-1.7</temperature>
    <pressure>1000.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4575" time="2031-04-13T00:00:00Z" station="roof" height="9">
    <temperature>-1.4</temperature>
    <pressure>1000.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4576" time="2031-04-13T00:30:00Z" station="roof" height="9">
    <temperature>-1.4</temperature>
    <pressure>1000.4</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4577" time="2031-04-13T01:00:00Z" station="roof" height="9">
    <temperature>-1.0</temperature>
    <pressure>1000.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4578" time="2031-04-13T01:30:00Z" station="roof" height="9">
    <temperature>-1.6</temperature>
    <pressure>1001.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4579" time="2031-04-13T02:00:00Z" station="garden" height="2">
    <temperature>-1.2</temperature>
    <pressure>1000.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4580" time="2031-04-13T02:30:00Z" station="garden" height="2">
    <temperature>-1.1</temperature>
    <pressure>1000.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4581" time="2031-04-13T03:00:00Z" station="orchard" height="1">
    <temperature>-0.8</temperature>
    <pressure>1000.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4582" time="2031-04-13T03:30:00Z" station="orchard" height="1">
    <temperature>-1.0</temperature>
    <pressure>1000.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4583" time="2031-04-13T04:00:00Z" station="garden" height="2">
    <temperature>-1.5</temperature>
    <pressure>1001.1</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4584" time="2031-04-13T04:30:00Z" station="roof" height="9">
    <temperature>-1.1</temperature>
    <pressure>1001.4</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4585" time="2031-04-13T05:00:00Z" station="roof" height="9">
    <temperature>-0.8</temperature>
    <pressure>1001.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4586" time="2031-04-13T05:30:00Z" station="roof" height="9">
    <temperature>-0.3</temperature>
    <pressure>1001.1</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4587" time="2031-04-13T06:00:00Z" station="orchard" height="1">
    <temperature>-0.8</temperature>
    <pressure>1001.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4588" time="2031-04-13T06:30:00Z" station="garden" height="2">
    <temperature>-1.4</temperature>
    <pressure>1001.1</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4589" time="2031-04-13T07:00:00Z" station="roof" height="9">
    <temperature>-1.8</temperature>
    <pressure>1000.8</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4590" time="2031-04-13T07:30:00Z" station="garden" height="2">
    <temperature>-1.7</temperature>
    <pressure>1000.5</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4591" time="2031-04-13T08:00:00Z" station="garden" height="2">
    <temperature>-1.2</temperature>
    <pressure>1000.7</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4592" time="2031-04-13T08:30:00Z" station="orchard" height="1">
    <temperature>-1.8</temperature>
    <pressure>1000.8</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4593" time="2031-04-13T09:00:00Z" station="orchard" height="1">
    <temperature>-1.8</temperature>
    <pressure>1000.6</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4594" time="2031-04-13T09:30:00Z" station="garden" height="2">
    <temperature>-2.3</temperature>
    <pressure>1000.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4595" time="2031-04-13T10:00:00Z" station="roof" height="9">
    <temperature>-2.9</temperature>
    <pressure>1000.6</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4596" time="2031-04-13T10:30:00Z" station="roof" height="9">
    <temperature>-2.8</temperature>
    <pressure>1000.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4597" time="2031-04-13T11:00:00Z" station="garden" height="2">
    <temperature>-3.2</temperature>
    <pressure>1000.9</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4598" time="2031-04-13T11:30:00Z" station="garden" height="2">
    <temperature>-3.1</temperature>
    <pressure>1001.2</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4599" time="2031-04-13T12:00:00Z" station="orchard" height="1">
    <temperature>-2.9</temperature>
    <pressure>1001.2</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4600" time="2031-04-13T12:30:00Z" station="garden" height="2">
    <temperature>-3.3</temperature>
    <pressure>1001.5</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4601" time="2031-04-13T13:00:00Z" station="orchard" height="1">
    <temperature>-3.1</temperature>
    <pressure>1001.6</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4602" time="2031-04-13T13:30:00Z" station="roof" height="9">
    <temperature>-3.6</temperature>
    <pressure>1001.3</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4603" time="2031-04-13T14:00:00Z" station="roof" height="9">
    <temperature>-3.8</temperature>
    <pressure>1001.6</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4604" time="2031-04-13T14:30:00Z" station="roof" height="9">
    <temperature>-3.3</temperature>
    <pressure>1001.7</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4605" time="2031-04-13T15:00:00Z" station="roof" height="9">
    <temperature>-2.9</temperature>
    <pressure>1001.4</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4606" time="2031-04-13T15:30:00Z" station="roof" height="9">
    <temperature>-3.3</temperature>
    <pressure>1001.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4607" time="2031-04-13T16:00:00Z" station="orchard" height="1">
    <temperature>-2.9</temperature>
    <pressure>1001.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4608" time="2031-04-13T16:30:00Z" station="garden" height="2">
    <temperature>-3.1</temperature>
    <pressure>1001.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4609" time="2031-04-13T17:00:00Z" station="orchard" height="1">
    <temperature>-3.3</temperature>
    <pressure>1001.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4610" time="2031-04-13T17:30:00Z" station="roof" height="9">
    <temperature>-3.6</temperature>
    <pressure>1001.7</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4611" time="2031-04-13T18:00:00Z" station="garden" height="2">
    <temperature>-3.4</temperature>
    <pressure>1002.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4612" time="2031-04-13T18:30:00Z" station="roof" height="9">
    <temperature>-3.0</temperature>
    <pressure>1002.1</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4613" time="2031-04-13T19:00:00Z" station="garden" height="2">
    <temperature>-3.3</temperature>
    <pressure>1002.2</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4614" time="2031-04-13T19:30:00Z" station="orchard" height="1">
    <temperature>-3.8</temperature>
    <pressure>1001.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4615" time="2031-04-13T20:00:00Z" station="roof" height="9">
    <temperature>-3.8</temperature>
    <pressure>1001.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4616" time="2031-04-13T20:30:00Z" station="garden" height="2">
    <temperature>-4.1</temperature>
    <pressure>1001.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4617" time="2031-04-13T21:00:00Z" station="roof" height="9">
    <temperature>-4.6</temperature>
    <pressure>1001.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4618" time="2031-04-13T21:30:00Z" station="garden" height="2">
    <temperature>-4.6</temperature>
    <pressure>1002.0</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4619" time="2031-04-13T22:00:00Z" station="roof" height="9">
    <temperature>-5.1</temperature>
    <pressure>1001.8</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4620" time="2031-04-13T22:30:00Z" station="garden" height="2">
    <temperature>-5.0</temperature>
    <pressure>1001.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4621" time="2031-04-13T23:00:00Z" station="roof" height="9">
    <temperature>-4.7</temperature>
    <pressure>1001.6</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4622" time="2031-04-13T23:30:00Z" station="orchard" height="1">
    <temperature>-4.5</temperature>
    <pressure>1001.4</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4623" time="2031-04-14T00:00:00Z" station="roof" height="9">
    <temperature>-4.8</temperature>
    <pressure>1001.6</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4624" time="2031-04-14T00:30:00Z" station="orchard" height="1">
    <temperature>-4.4</temperature>
    <pressure>1001.5</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4625" time="2031-04-14T01:00:00Z" station="garden" height="2">
    <temperature>-4.4</temperature>
    <pressure>1001.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4626" time="2031-04-14T01:30:00Z" station="orchard" height="1">
    <temperature>-4.6</temperature>
    <pressure>1001.2</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4627" time="2031-04-14T02:00:00Z" station="roof" height="9">
    <temperature>-4.7</temperature>
    <pressure>1001.3</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4628" time="2031-04-14T02:30:00Z" station="garden" height="2">
    <temperature>-4.2</temperature>
    <pressure>1001.1</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4629" time="2031-04-14T03:00:00Z" station="roof" height="9">
    <temperature>-4.2</temperature>
    <pressure>1001.1</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4630" time="2031-04-14T03:30:00Z" station="roof" height="9">
    <temperature>-3.7</temperature>
    <pressure>1000.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4631" time="2031-04-14T04:00:00Z" station="orchard" height="1">
    <temperature>-3.4</temperature>
    <pressure>1000.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4632" time="2031-04-14T04:30:00Z" station="roof" height="9">
    <temperature>-3.3</temperature>
    <pressure>1000.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4633" time="2031-04-14T05:00:00Z" station="roof" height="9">
    <temperature>-3.2</temperature>
    <pressure>1000.9</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4634" time="2031-04-14T05:30:00Z" station="orchard" height="1">
    <temperature>-3.0</temperature>
    <pressure>1000.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4635" time="2031-04-14T06:00:00Z" station="orchard" height="1">
    <temperature>-2.4</temperature>
    <pressure>1000.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4636" time="2031-04-14T06:30:00Z" station="roof" height="9">
    <temperature>-2.5</temperature>
    <pressure>1001.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4637" time="2031-04-14T07:00:00Z" station="orchard" height="1">
    <temperature>-2.3</temperature>
    <pressure>1001.1</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4638" time="2031-04-14T07:30:00Z" station="garden" height="2">
    <temperature>-1.9</temperature>
    <pressure>1001.2</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4639" time="2031-04-14T08:00:00Z" station="orchard" height="1">
    <temperature>-2.1</temperature>
    <pressure>1001.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4640" time="2031-04-14T08:30:00Z" station="garden" height="2">
    <temperature>-2.3</temperature>
    <pressure>1001.1</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4641" time="2031-04-14T09:00:00Z" station="garden" height="2">
    <temperature>-1.9</temperature>
    <pressure>1001.2</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4642" time="2031-04-14T09:30:00Z" station="garden" height="2">
    <temperature>-2.1</temperature>
    <pressure>1001.3</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4643" time="2031-04-14T10:00:00Z" station="orchard" height="1">
    <temperature>-1.6</temperature>
    <pressure>1001.2</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4644" time="2031-04-14T10:30:00Z" station="roof" height="9">
    <temperature>-2.1</temperature>
    <pressure>1001.5</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4645" time="2031-04-14T11:00:00Z" station="roof" height="9">
    <temperature>-2.4</temperature>
    <pressure>1001.4</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4646" time="2031-04-14T11:30:00Z" station="orchard" height="1">
    <temperature>-2.5</temperature>
    <pressure>1001.5</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4647" time="2031-04-14T12:00:00Z" station="orchard" height="1">
    <temperature>-2.3</temperature>
    <pressure>1001.2</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4648" time="2031-04-14T12:30:00Z" station="garden" height="2">
    <temperature>-2.5</temperature>
    <pressure>1001.1</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4649" time="2031-04-14T13:00:00Z" station="roof" height="9">
    <temperature>-2.7</temperature>
    <pressure>1000.9</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4650" time="2031-04-14T13:30:00Z" station="garden" height="2">
    <temperature>-2.8</temperature>
    <pressure>1000.7</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4651" time="2031-04-14T14:00:00Z" station="orchard" height="1">
    <temperature>-3.0</temperature>
    <pressure>1001.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4652" time="2031-04-14T14:30:00Z" station="roof" height="9">
    <temperature>-2.5</temperature>
    <pressure>1000.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4653" time="2031-04-14T15:00:00Z" station="orchard" height="1">
    <temperature>-3.1</temperature>
    <pressure>1000.7</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4654" time="2031-04-14T15:30:00Z" station="roof" height="9">
    <temperature>-3.3</temperature>
    <pressure>1000.8</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4655" time="2031-04-14T16:00:00Z" station="orchard" height="1">
    <temperature>-3.2</temperature>
    <pressure>1000.8</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4656" time="2031-04-14T16:30:00Z" station="roof" height="9">
    <temperature>-2.9</temperature>
    <pressure>1000.8</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4657" time="2031-04-14T17:00:00Z" station="orchard" height="1">
    <temperature>-3.1</temperature>
    <pressure>1000.9</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4658" time="2031-04-14T17:30:00Z" station="orchard" height="1">
    <temperature>-3.1</temperature>
    <pressure>1000.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4659" time="2031-04-14T18:00:00Z" station="roof" height="9">
    <temperature>-3.1</temperature>
    <pressure>1000.3</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4660" time="2031-04-14T18:30:00Z" station="orchard" height="1">
    <temperature>-3.1</temperature>
    <pressure>1000.5</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4661" time="2031-04-14T19:00:00Z" station="roof" height="9">
    <temperature>-3.5</temperature>
    <pressure>1000.3</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4662" time="2031-04-14T19:30:00Z" station="orchard" height="1">
    <temperature>-3.6</temperature>
    <pressure>1000.6</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4663" time="2031-04-14T20:00:00Z" station="orchard" height="1">
    <temperature>-3.8</temperature>
    <pressure>1000.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4664" time="2031-04-14T20:30:00Z" station="roof" height="9">
    <temperature>-4.2</temperature>
    <pressure>1000.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4665" time="2031-04-14T21:00:00Z" station="garden" height="2">
    <temperature>-3.8</temperature>
    <pressure>1000.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4666" time="2031-04-14T21:30:00Z" station="orchard" height="1">
    <temperature>-3.6</temperature>
    <pressure>1000.6</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4667" time="2031-04-14T22:00:00Z" station="roof" height="9">
    <temperature>-3.2</temperature>
    <pressure>1000.7</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4668" time="2031-04-14T22:30:00Z" station="orchard" height="1">
    <temperature>-3.2</temperature>
    <pressure>1001.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4669" time="2031-04-14T23:00:00Z" station="roof" height="9">
    <temperature>-3.2</temperature>
    <pressure>1000.8</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4670" time="2031-04-14T23:30:00Z" station="orchard" height="1">
    <temperature>-3.7</temperature>
    <pressure>1000.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4671" time="2031-04-15T00:00:00Z" station="orchard" height="1">
    <temperature>-3.9</temperature>
    <pressure>1001.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4672" time="2031-04-15T00:30:00Z" station="garden" height="2">
    <temperature>-3.7</temperature>
    <pressure>1000.8</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4673" time="2031-04-15T01:00:00Z" station="garden" height="2">
    <temperature>-3.4</temperature>
    <pressure>1000.9</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4674" time="2031-04-15T01:30:00Z" station="orchard" height="1">
    <temperature>-3.6</temperature>
    <pressure>1000.6</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4675" time="2031-04-15T02:00:00Z" station="garden" height="2">
    <temperature>-3.3</temperature>
    <pressure>1000.4</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4676" time="2031-04-15T02:30:00Z" station="roof" height="9">
    <temperature>-3.0</temperature>
    <pressure>1000.5</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4677" time="2031-04-15T03:00:00Z" station="orchard" height="1">
    <temperature>-3.0</temperature>
    <pressure>1000.3</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4678" time="2031-04-15T03:30:00Z" station="garden" height="2">
    <temperature>-3.1</temperature>
    <pressure>1000.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4679" time="2031-04-15T04:00:00Z" station="garden" height="2">
    <temperature>-3.1</temperature>
    <pressure>1000.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4680" time="2031-04-15T04:30:00Z" station="orchard" height="1">
    <temperature>-3.6</temperature>
    <pressure>999.9</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4681" time="2031-04-15T05:00:00Z" station="roof" height="9">
    <temperature>-3.2</temperature>
    <pressure>1000.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4682" time="2031-04-15T05:30:00Z" station="orchard" height="1">
    <temperature>-3.0</temperature>
    <pressure>1000.2</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4683" time="2031-04-15T06:00:00Z" station="roof" height="9">
    <temperature>-3.4</temperature>
    <pressure>1000.0</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4684" time="2031-04-15T06:30:00Z" station="orchard" height="1">
    <temperature>-3.8</temperature>
    <pressure>999.9</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4685" time="2031-04-15T07:00:00Z" station="garden" height="2">
    <temperature>-3.4</temperature>
    <pressure>1000.0</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4686" time="2031-04-15T07:30:00Z" station="roof" height="9">
    <temperature>-3.8</temperature>
    <pressure>1000.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4687" time="2031-04-15T08:00:00Z" station="orchard" height="1">
    <temperature>-4.3</temperature>
    <pressure>1000.1</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4688" time="2031-04-15T08:30:00Z" station="garden" height="2">
    <temperature>-4.4</temperature>
    <pressure>1000.2</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4689" time="2031-04-15T09:00:00Z" station="orchard" height="1">
    <temperature>-4.7</temperature>
    <pressure>1000.0</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4690" time="2031-04-15T09:30:00Z" station="roof" height="9">
    <temperature>-4.9</temperature>
    <pressure>1000.3</pressure>
    <sky>cloudy</sky>
  </reading>
  <reading id="r4691" time="2031-04-15T10:00:00Z" station="roof" height="9">
    <temperature>-5.0</temperature>
    <pressure>1000.2</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4692" time="2031-04-15T10:30:00Z" station="orchard" height="1">
    <temperature>-5.3</temperature>
    <pressure>1000.2</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4693" time="2031-04-15T11:00:00Z" station="roof" height="9">
    <temperature>-5.7</temperature>
    <pressure>1000.1</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4694" time="2031-04-15T11:30:00Z" station="garden" height="2">
    <temperature>-6.2</temperature>
    <pressure>1000.4</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4695" time="2031-04-15T12:00:00Z" station="roof" height="9">
    <temperature>-6.6</temperature>
    <pressure>1000.3</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4696" time="2031-04-15T12:30:00Z" station="roof" height="9">
    <temperature>-7.2</temperature>
    <pressure>1000.2</pressure>
    <sky>rain</sky>
  </reading>
  <reading id="r4697" time="2031-04-15T13:00:00Z" station="orchard" height="1">
    <temperature>-7.4</temperature>
    <pressure>1000.1</pressure>
    <sky>overcast</sky>
  </reading>
  <reading id="r4698" time="2031-04-15T13:30:00Z" station="garden" height="2">
    <temperature>-7.6</temperature>
    <pressure>1000.3</pressure>
    <sky>clear</sky>
  </reading>
  <reading id="r4699" time="2031-04-15T14:00:00Z" station="orchard" height="1">
    <temperature>-7.7</temperature>
    <pressure>1000.2</pressure>
    <sky>clear</sky>
  </reading>
</readings>
