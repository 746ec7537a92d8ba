package results

import (
	"reflect"
	"testing"
)

// A field that is added to an exported type must also be handed on.
func TestEveryFieldReachesTheInternalPackages(t *testing.T) {
	checkFieldsMatter(t, Figure.spec)
	checkFieldsMatter(t, Claim.internal)
	checkFieldsMatter(t, Metric.internal)
}

func checkFieldsMatter[From, To any](t *testing.T, convert func(From) To) {
	var zero From
	for field := range reflect.TypeFor[From]().Fields() {
		changed := zero
		setNonZero(reflect.ValueOf(&changed).Elem().FieldByIndex(field.Index))
		if reflect.DeepEqual(convert(changed), convert(zero)) {
			t.Errorf("%T.%s is lost", zero, field.Name)
		}
	}
}

func setNonZero(v reflect.Value) {
	switch v.Kind() {
	case reflect.String:
		v.SetString(string(Lower))
	case reflect.Bool:
		v.SetBool(true)
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
	case reflect.Map:
		v.Set(reflect.MakeMap(v.Type()))
	case reflect.Array:
		setNonZero(v.Index(0))
	case reflect.Struct:
		setNonZero(v.Field(0))
	default:
		v.Set(reflect.ValueOf(1).Convert(v.Type()))
	}
}
