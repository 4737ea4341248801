% FastLAS dialect: a #final_bias, arithmetic in a mode, and a #predict.
% A room is aired an hour after it was damp. Each kind of sensor is paid for once, however many rules read it.
hour(1..4).
#modeh(fan(var(hour))).
#modeh(vent(var(hour))).
#modeb(damp(var(hour) - 1)).
#modeb(steam(var(hour) - 1)).
#maxv(1).
#bias("penalty(1, head) :- in_head(X).").
#bias("intermediate(humidity) :- in_body(damp(_)). intermediate(camera) :- in_body(steam(_)).").
#final_bias("penalty(3, humidity) :- intermediate(humidity). penalty(5, camera) :- intermediate(camera).").

#pos(shower, {fan(2), vent(2)}, {fan(1), vent(3)}, { damp(1). steam(1). }).
#pos(dry, {}, {fan(2), vent(2)}).
#predict(kettle, {fan(4)}, {}, { steam(3). }).
